# Particles as Structs: making, reading, writing, comparing and hashing them.
Point = Struct.new(:x, :y) do
  def +(other) = Point.new(x + other.x, y + other.y)
end
Particle = Struct.new(:position, :velocity, :bounces, keyword_init: true)

particles = Array.new(1_000) do |n|
  Particle.new(position: Point.new(n % 100, n % 37), velocity: Point.new(n % 5 - 2, n % 3 - 1), bounces: 0)
end
crowded = 0
1_200.times do |step|
  particles.each do |particle|
    particle.position += particle.velocity
    next if particle.position.x.between?(0, 100)
    particle.velocity.x = -particle.velocity.x
    particle.bounces += 1
  end
  crowded += particles.map(&:position).tally.count { |_, count| count > 1 } if (step % 10).zero?
end
p particles.sum(&:bounces), crowded, particles.last.position.to_a
