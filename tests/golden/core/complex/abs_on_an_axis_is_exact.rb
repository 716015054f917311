p 2i.abs, Complex(-3, 0).abs, Complex(0.0, 2).abs, Complex(0, 0.0).abs, Complex(0.0, 0).abs, Complex(1r / 2, 0).polar
