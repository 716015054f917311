lock, changed, turn = Mutex.new, ConditionVariable.new, 0
threads = [2, 1, 0].map do |own|
  Thread.new do
    lock.synchronize do
      changed.wait(lock) until turn == own
      p own
      turn += 1
      changed.broadcast
    end
  end
end
threads.each(&:join)
