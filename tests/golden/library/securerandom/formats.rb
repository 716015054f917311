require "securerandom"
p SecureRandom.hex(4).match?(/\A\h{8}\z/), SecureRandom.uuid.match?(/\A\h{8}-\h{4}-4\h{3}-[89ab]\h{3}-\h{12}\z/), SecureRandom.uuid_v7[14]
p SecureRandom.base64(3).size, SecureRandom.alphanumeric.match?(/\A[a-z0-9]{16}\z/i), SecureRandom.random_number(5).between?(0, 4), SecureRandom.hex == SecureRandom.hex
