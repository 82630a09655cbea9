package io.dgcc.storage.table;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.Iterables;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.value.RandomValues;
import java.util.Random;
import java.util.Set;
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
    Set<TypeKind> later = Set.of(TypeKind.TIME_TZ, TypeKind.JSON, TypeKind.INTERVAL);
    for (DataType type :
        Iterables.filter(RandomValues.INDEXABLE, each -> !later.contains(each.kind()))) {
      digest = EffectDigest.ofChange(digest, 1, EffectDigest.of(RandomValues.of(type, random)));
    }
    assertEquals(5484310206968128468L, digest);
  }
}
