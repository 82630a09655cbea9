package io.dgcc.storage.table;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.value.RandomValues;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EffectDigestTest {
  /** Existing logs hold such digests, so this number changes only with the semantics version. */
  @Test
  void staysAsLogsHaveIt() {
    ModelledTable subject = new ModelledTable();
    RowWriter writer = new RowWriter(0);
    writer.digest(Semantics.V1);
    Random random = new Random(1);
    subject.change(writer, random, 2_000);
    long digest = writer.digest();
    for (DataType type : RandomValues.INDEXABLE) {
      digest = EffectDigest.ofChange(digest, 1, EffectDigest.of(RandomValues.of(type, random)));
    }
    assertEquals(5484310206968128468L, digest);
  }
}
