x = 1
@set = nil
p defined?(x), defined?(puts), defined?(String), defined?(@set), defined?(@unset), defined?($nope), defined?(x = 2), defined?(nil),
  defined?(self), defined?(true), defined?(1 + 1), defined?(x.nope), defined?([x, nope]), defined?(yield), defined?(super), defined?(x && nope), x
