module OpenSSL
  class Cipher
    # One message in CBC, with its padding.
    class Chained
      BLOCK = 16

      def initialize(key, iv, encrypts)
        @aes = Aes.start(encrypts ? :cbc_encrypt : :cbc_decrypt, key, iv)
        @encrypts = encrypts
        @held = "".b
      end

      # The last block of a padded message is held back, since only `finish` knows that it is the last.
      def update(bytes, padded:)
        @held << bytes
        ready = padded && !@encrypts ? [@held.bytesize - 1, 0].max : @held.bytesize
        @aes.apply(@held.slice!(0, ready - ready % BLOCK))
      end

      def finish(padded:)
        last = @held.slice!(0..)
        return @aes.apply(last.ljust(BLOCK, (BLOCK - last.bytesize).chr)) if padded && @encrypts
        raise CipherError, "cipher final failed: wrong final block length" unless last.bytesize == (padded ? BLOCK : 0)

        padded ? without_padding(@aes.apply(last)) : last
      end

      private

      def without_padding(block)
        count = block.getbyte(-1)
        is_valid = count.between?(1, BLOCK) && OpenSSL.fixed_length_secure_compare(block[-count..], count.chr * count)
        is_valid ? block[...-count] : raise(CipherError, "cipher final failed: bad decrypt")
      end
    end

    # One message in CTR.
    class Counted
      def initialize(key, iv, _encrypts) = @aes = Aes.start(:ctr, key, iv)

      def update(bytes, **) = @aes.apply(bytes)

      def finish(**) = "".b
    end

    # One message in GCM. The plain text is kept until the end, because the tag is worked out from the whole of it.
    class Authenticated
      FIRST_COUNTER = [2].pack("N").freeze

      # The tag, once the message is finished.
      attr_reader :tag

      def initialize(key, iv, encrypts)
        @aes = Aes.start(:ctr, key, iv + FIRST_COUNTER)
        @key = key
        @iv = iv
        @encrypts = encrypts
        @associated = "".b
        @plain = "".b
      end

      def associate(bytes)
        raise CipherError, "couldn't set additional authenticated data: cipher operation failed" if @tag || !@plain.empty?

        @associated << bytes
      end

      def update(bytes, **)
        raise CipherError, "EVP_CipherUpdate: cipher operation failed" if @tag

        result = @aes.apply(bytes)
        @plain << (@encrypts ? bytes : result)
        result
      end

      def finish(**)
        @tag ||= Aes.gcm_tag(@key, @iv, @associated, @plain.slice!(0..))
        "".b
      end
    end

    private_constant :Chained, :Counted, :Authenticated
  end
end
