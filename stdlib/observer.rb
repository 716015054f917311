# Lets an object tell others that it has changed. It calls `changed`, and then `notify_observers`.
module Observable
  VERSION = "0.1.2"

  # Adds an object, whose method of this name is called with each notice.
  def add_observer(observer, name = :update)
    raise NoMethodError, "observer does not respond to `#{name}'" unless observer.respond_to?(name)

    (@observer_peers ||= {})[observer] = name
  end

  # Removes an observer.
  def delete_observer(observer) = @observer_peers&.delete(observer)

  # Removes every observer.
  def delete_observers = @observer_peers&.clear

  # Returns the number of observers.
  def count_observers = @observer_peers&.size || 0

  # Says whether there is a change to tell of.
  def changed(state = true) = @observer_state = state

  # Whether there is a change to tell of.
  def changed? = !!@observer_state

  # If there is a change, calls each observer with these arguments.
  def notify_observers(*arguments)
    return unless @observer_state

    @observer_peers&.each { |observer, name| observer.__send__(name, *arguments) }
    @observer_state = false
  end
end
