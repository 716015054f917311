StringScanner = 1
class StringIO < Array; end

%w[strscan stringio].each do |library|
  require library
rescue TypeError => error
  p error.class
end
p StringScanner
p StringIO.superclass
