require "observer"

ticker = Object.new.extend(Observable)
listener = ->(price) { p price }
ticker.add_observer(listener, :call)
ticker.notify_observers(1)
ticker.changed
ticker.notify_observers(2)
p ticker.changed?
ticker.delete_observer(listener)
p ticker.count_observers
p((ticker.add_observer(1) rescue $!.class))
