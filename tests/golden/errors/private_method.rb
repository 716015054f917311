class Safe
  private

  def code = 42
end
Safe.new.code
