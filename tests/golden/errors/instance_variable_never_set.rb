class Basket
  def initialize
    @items = []
  end

  def add(item) = @itmes << item
end
p Basket.new.add(:tea)
