# frozen_string_literal: true

# A lock that the thread holding it may take again.
#
#   lock = Monitor.new
#   lock.synchronize { lock.synchronize { :twice } }  # => :twice
class Monitor
  def initialize
    @mutex = Thread::Mutex.new
    @depth = 0
  end

  # Takes the lock, waiting for it if need be.
  def enter
    @mutex.lock unless @mutex.owned?
    @depth = @owner.equal?(Fiber.current) ? @depth + 1 : 1
    @owner = Fiber.current
    nil
  end

  # Takes the lock if that needs no waiting, and returns whether it did.
  def try_enter = (@mutex.owned? || @mutex.try_lock) && enter.nil?

  # Gives the lock up once.
  def exit
    mon_check_owner
    return if (@depth -= 1).positive?

    @owner = nil
    @mutex.unlock
    nil
  end

  # Holds the lock while the block runs.
  def synchronize
    enter
    begin
      yield
    ensure
      self.exit
    end
  end

  # Returns whether any thread holds the lock.
  def mon_locked? = @mutex.locked?

  # Returns whether this thread holds the lock.
  def mon_owned? = @mutex.owned?

  # Raises ThreadError unless this thread holds the lock.
  def mon_check_owner
    raise ThreadError, "current thread not owner" unless mon_owned?
  end

  # Gives the lock up entirely while waiting for `condition`.
  def wait_for_cond(condition, timeout)
    depth = @depth
    @owner = nil
    condition.wait(@mutex, timeout) ? true : false
  ensure
    @depth = depth
    @owner = Fiber.current
  end

  # Returns a condition variable that goes with this lock.
  def new_cond = MonitorMixin::ConditionVariable.new(self)

  alias mon_enter enter
  alias mon_exit exit
  alias mon_try_enter try_enter
  alias try_mon_enter try_enter
  alias mon_synchronize synchronize
end

# Makes an object its own Monitor.
module MonitorMixin
  # Something to wait for while holding a Monitor.
  class ConditionVariable
    def initialize(monitor)
      @monitor = monitor
      @condition = Thread::ConditionVariable.new
    end

    # Gives up the lock until it is signalled, or until `timeout` seconds have passed.
    def wait(timeout = nil)
      @monitor.mon_check_owner
      @monitor.wait_for_cond(@condition, timeout)
    end

    # Waits for as long as the block is true.
    def wait_while = (wait while yield)

    # Waits until the block is true.
    def wait_until = (wait until yield)

    # Wakes one waiting thread.
    def signal
      @monitor.mon_check_owner
      @condition.signal
    end

    # Wakes every waiting thread.
    def broadcast
      @monitor.mon_check_owner
      @condition.broadcast
    end
  end

  def self.extend_object(object) = super.tap { it.__send__(:mon_initialize) }

  %i[mon_enter mon_exit mon_try_enter try_mon_enter mon_locked? mon_owned? mon_synchronize synchronize].each do |name|
    define_method(name) { |&block| @mon_data.public_send(name, &block) }
  end

  # Returns a condition variable for this object's monitor.
  def new_cond
    mon_initialize unless @mon_data
    @mon_data.new_cond
  end

  private

  def initialize(...)
    super
    mon_initialize
  end

  def mon_initialize
    @mon_data = Monitor.new unless @mon_data && @mon_data_owner_object_id == __id__
    @mon_data_owner_object_id = __id__
  end

  def mon_check_owner = @mon_data.mon_check_owner
end
