require "ipaddr"

network = IPAddr.new("192.168.1.77/24")
p network
p [network.cidr, network.netmask, network.prefix, network.private?, network.loopback?]
p ["192.168.1.255", "192.168.2.0", "192.168.1.0/23", "::1"].map { network.include?(it) }
p network.mask(30).to_range.map(&:to_s)
p network.succ.reverse
p network.ipv4_mapped.to_s
p network.ipv4_mapped.native == network
p %w[10.0.0.2 9.0.0.1].map { IPAddr.new(it) }.sort.map(&:to_s)
p IPAddr.new_ntoh(network.hton).to_s
p Marshal.dump(network)
