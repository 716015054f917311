# rbsub's own: Ruby ships these.
ENV["GEM_HOME"] = ENV["GEM_PATH"] = ENV["PATH"] = __dir__

%w[rexml/document net/smtp resolv fiddle/import prism unheard_of].each do |library|
  require library
rescue LoadError => error
  puts error.message
end
