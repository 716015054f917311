p Errno::EDOOFUS
p Errno::EDOOFUS::Errno
p Errno::NOERROR
