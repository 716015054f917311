require "greeter"
require "minitest/autorun"

class CardTest < Minitest::Test
  def test_plain = assert_equal("Hello, Ada.\n", Greeter::Card.write("plain", "Ada"))

  def test_loud_uses_the_locked_gem = assert_equal("HELLO, ADA!\n", Greeter::Card.write("loud", "Ada"))
end
