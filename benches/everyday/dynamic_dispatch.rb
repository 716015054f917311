# send, respond_to?, define_method and method_missing.
class Account
  attr_reader :balance

  def initialize = @balance = 0
  def deposit(amount) = @balance += amount
  def withdraw(amount) = @balance -= amount

  { double: 2, triple: 3 }.each { |name, factor| define_method(name) { |amount| deposit(amount * factor) } }

  def method_missing(name, *args) = name == :refund ? deposit(*args) : super
  def respond_to_missing?(name, include_all = false) = name == :refund || super
end

account = Account.new
actions = %i[deposit withdraw double triple refund]
1_800_000.times do |n|
  action = actions[n % 5]
  account.send(action, n % 10) if account.respond_to?(action)
  account.public_send(:withdraw, 1)
  account.instance_variable_get(:@balance) if n.odd?
end
p account.balance
