labelled = Class.new { def self.to_s = "Labelled" }
(1.0 < labelled.new) rescue p $!.message
labelled.new.freeze.instance_variable_set(:@a, 1) rescue p $!.message[/.*?:/]
