# Decides random formulas of three literals a clause, by search with two watched literals.
class Solver
  attr_reader :decisions

  def initialize(variables, clauses)
    @values = Array.new(variables * 2)
    @watchers = Array.new(variables * 2) { [] }
    @order = clauses.flatten.tally.sort_by { |literal, uses| [-uses, literal] }.map(&:first)
    @trail = []
    @decisions = 0
    clauses.each { |clause| clause.first(2).each { @watchers[it] << clause } }
  end

  def solve
    literal = @order.find { @values[it].nil? } or return true
    @decisions += 1
    [literal, opposite(literal)].any? do |guess|
      mark = @trail.size
      assign(guess)
      (propagate(mark) && solve) || retreat(mark)
    end
  end

  private

  def opposite(literal) = literal ^ 1
  def false?(literal) = @values[literal] == false

  def assign(literal)
    @values[literal] = true
    @values[opposite(literal)] = false
    @trail << literal
  end

  def retreat(mark)
    while @trail.size > mark
      literal = @trail.pop
      @values[literal] = @values[opposite(literal)] = nil
    end
    false
  end

  def propagate(position)
    while position < @trail.size
      return false unless update_watchers(opposite(@trail[position]))

      position += 1
    end
    true
  end

  def update_watchers(lost)
    is_consistent = true
    @watchers[lost].reject! do |clause|
      clause[0], clause[1] = clause[1], clause[0] if clause[0] == lost
      next false if !is_consistent || @values[clause[0]]
      next move_watch(clause) unless false?(clause[2])

      false?(clause[0]) ? is_consistent = false : assign(clause[0])
      false
    end
    is_consistent
  end

  def move_watch(clause)
    clause[1], clause[2] = clause[2], clause[1]
    @watchers[clause[1]] << clause
  end
end

VARIABLES = 100
random = Random.new(7)
12.times do
  clauses = Array.new(VARIABLES * 43 / 10) { (0...VARIABLES).to_a.sample(3, random:).map { it * 2 + random.rand(2) } }
  solver = Solver.new(VARIABLES, clauses)
  p [solver.solve, solver.decisions]
end
