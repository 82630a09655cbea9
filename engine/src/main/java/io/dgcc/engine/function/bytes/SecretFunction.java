package io.dgcc.engine.function.bytes;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.vector.Abandon;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.security.Signature;
import java.util.Arrays;
import java.util.Locale;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** The functions that encrypt, hash and draw bytes. */
public enum SecretFunction implements Builtin {
  ENCRYPT(3, 3),
  DECRYPT(3, 3),
  SECURE_RAND(1, 1),
  ORA_HASH(1, 3);

  private static final int BLOCK_BYTES = 16;
  private static final long LARGEST_BUCKET = 0xFFFF_FFFFL;

  private final Signature signature;

  SecretFunction(int least, int most) {
    signature = new Signature(least, most);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    return switch (this) {
      case ENCRYPT, DECRYPT -> call.strict(DataType.VARBINARY, this::crypt);
      case SECURE_RAND -> new SecureBytes(Casts.coerce(call.only(), DataType.INTEGER));
      case ORA_HASH -> call.strict(DataType.BIGINT, SecretFunction::bucket);
    };
  }

  /** As in H2, each block is encrypted alone, and key and data are padded with zeros. */
  @SuppressWarnings("InsecureCryptoUsage")
  private byte[] crypt(Operands a) {
    String algorithm = a.text(0).toUpperCase(Locale.ROOT);
    if (algorithm.equals("XTEA") || algorithm.equals("FOG")) {
      throw DbException.unsupported("The cipher " + algorithm);
    } else if (!algorithm.equals("AES")) {
      throw SqlState.UNKNOWN_CIPHER.error(
          "The cipher must be AES, not " + Literals.excerpt(a.text(0)));
    } else if (a.bytes(1).length == 0) {
      throw a.invalid(1, "a key of at least one byte");
    }
    byte[] data = a.bytes(2);
    try {
      Cipher cipher = Cipher.getInstance("AES/ECB/NoPadding");
      cipher.init(
          this == ENCRYPT ? Cipher.ENCRYPT_MODE : Cipher.DECRYPT_MODE,
          new SecretKeySpec(Arrays.copyOf(a.bytes(1), BLOCK_BYTES), "AES"));
      return cipher.doFinal(
          Arrays.copyOf(data, (data.length + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES));
    } catch (GeneralSecurityException e) {
      throw SqlState.NOT_SUPPORTED.error("This JVM does not support AES", e);
    }
  }

  @SuppressWarnings("deprecation") // H2's buckets come from SHA-1.
  private static long bucket(Operands a) {
    long most = a.has(1) ? unsigned(a, 1) : LARGEST_BUCKET;
    long seed = a.has(2) ? unsigned(a, 2) : 0;
    Hasher hasher = Hashing.sha1().newHasher().putBytes(a.bytes(0));
    if (seed != 0) {
      hasher.putBytes(Ints.toByteArray((int) seed));
    }
    return (Longs.fromByteArray(hasher.hash().asBytes()) & Long.MAX_VALUE) % (most + 1);
  }

  private static long unsigned(Operands a, int index) {
    if (a.bigint(index) < 0 || a.bigint(index) > LARGEST_BUCKET) {
      throw a.invalid(index, "from 0 to " + LARGEST_BUCKET);
    }
    return a.bigint(index);
  }

  /**
   * Bytes that nothing can foresee, so they count as data: no key is made of them before the call
   * runs.
   */
  private static final class SecureBytes extends Expr {
    private static final SecureRandom SOURCE = new SecureRandom();

    SecureBytes(Expr count) {
      super(DataType.VARBINARY, count);
    }

    @Override
    public Dependency dependency() {
      return Dependency.DATA;
    }

    @Override
    public @Nullable Object eval(Frame frame) {
      if (!(operands().get(0).eval(frame) instanceof Long count)) {
        return null;
      } else if (frame.isFork()) {
        throw new Abandon();
      }
      byte[] bytes = new byte[Conversions.checkLength(Math.max(count, 1))];
      SOURCE.nextBytes(bytes);
      return bytes;
    }
  }
}
