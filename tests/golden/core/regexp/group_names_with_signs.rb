p Regexp.new('(?<$amount>\d+)').names
p Regexp.new('(?<@id>\d)\k<@id>\g<@id>').match("1123").named_captures
