# The functions that the flags -n and -p add. Each edits the current line, `$_`.
module Kernel
  module_function

  # Replaces the first match in the current line.
  def sub(...) = $_ = $_.sub(...)

  # Replaces every match in the current line.
  def gsub(...) = $_ = $_.gsub(...)

  # Removes the line ending from the current line.
  def chomp(...) = $_ = $_.chomp(...)

  # Removes the last character from the current line.
  def chop = $_ = $_.chop
end
