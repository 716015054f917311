jobs = SizedQueue.new(2)
workers = 3.times.map do
  Thread.new do
    done = []
    while (job = jobs.pop)
      done << job * job
    end
    done
  end
end
(1..10).each { |job| jobs << job }
jobs.close
p workers.flat_map(&:value).sort
