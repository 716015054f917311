class Basket
  def initialize
    @items = []
  end

  def add(item) = @itmes << item
end
Basket.new.add(:tea)
