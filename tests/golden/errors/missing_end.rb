class Game
  def play(turns)
    if turns > 0
      puts "go"
  end

  def stop = nil
end
p Game.new.play(1), Game.new.stop
