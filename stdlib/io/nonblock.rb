require "fcntl"

# Switching a descriptor between blocking and not blocking. Either way, IO's own methods wait when they must.
class IO
  # Returns whether the descriptor is in non-blocking mode.
  def nonblock? = fcntl(Fcntl::F_GETFL).anybits?(File::NONBLOCK)

  # Sets whether the descriptor is in non-blocking mode.
  def nonblock=(flag)
    others = fcntl(Fcntl::F_GETFL) & ~File::NONBLOCK
    fcntl(Fcntl::F_SETFL, flag ? others | File::NONBLOCK : others)
  end

  # Sets the mode while the block runs.
  def nonblock(flag = true)
    previous = nonblock?
    self.nonblock = flag
    yield self
  ensure
    self.nonblock = previous
  end
end
