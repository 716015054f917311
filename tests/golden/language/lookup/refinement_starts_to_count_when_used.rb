module Odd
  refine(Integer) do
    def +(_other) = :refined
    p 1 + 2
  end
end
def plain(number) = number + 1
3.times { p plain(it) }
using Odd
p 1 + 2
p plain(1)
module Odd
  refine(Integer) { def -(_other) = :later }
end
p 3 - 1
