require "date"

class Deadline < Date; end

# Written by rbsub 0.1.0.
stored = [
  "\x04\bU:\tDate[\vi\x00i\x03\xDB\x8A%i\x00i\x00i\x00f\f2299161",
  "\x04\bU:\tDate[\vi\x00i\x03@\x9F\"i\x00i\x00i\x00f\f2299161",
  "\x04\bU:\tDate[\vi\x00i\x03_\xBC#i\x00i\x00i\x00f\f2361222",
  "\x04\bU:\tDate[\vi\x00i\x03\x97\x8A%i\x00i\x00i\x00f\t-inf",
  "\x04\bU:\tDate[\vl-\b\x0EFi\xCA\xA1\x9Bi\x04f\xBB\x92\x03i\x00i\x00i\x00f\f2299161",
  "\x04\bU:\rDeadline[\vi\x00i\x03\x06\x8C%i\x02\xC0\xA8i\x00i\x00f\f2299161",
  "\x04\bU:\rDateTime[\vi\x00i\x03\xDA\x8A%i\x02\xFD\xD9i\x04\x80\xB2\xE6\x0Ei\x02\x90~f\f2299161",
  "\x04\bU:\rDateTime[\vi\x00i\x03Yh%i\x02\xFC0U:\rRational[\ai\x04\x00\xCA\x9A;i\bi\xFE\xC8\xCEf\f2299161",
]
stored.each do |bytes|
  date = Marshal.load(bytes)
  p date, Marshal.load(Marshal.dump(date)) == date
end
