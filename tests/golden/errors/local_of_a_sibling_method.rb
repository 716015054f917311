class Game
  def play
    score = 0
    add_point
  end
  def add_point
    score += 1
  end
end
Game.new.play
