package io.dgcc.engine.function.text;

import com.google.common.primitives.Bytes;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operator {@code ||}, for strings, binary values and arrays. */
public final class Concatenation {
  private Concatenation() {}

  public static Expr of(Application call) {
    boolean array = false;
    boolean binary = false;
    boolean text = false;
    long length = 0;
    for (Expr operand : call.operands()) {
      TypeKind kind = operand.type().kind();
      array |= kind == TypeKind.ARRAY;
      binary |= kind.isBinary();
      text |= !kind.isBinary() && kind != TypeKind.NULL;
      length +=
          kind.isText() || kind.isBinary()
              ? operand.type().precision()
              : kind == TypeKind.NULL ? 0 : DataType.MAX_LENGTH;
    }
    if (array) {
      DataType type = DataType.arrayOf(Application.commonType(call.operands()).elementType());
      return call.strict(type, a -> arrays(a, type));
    } else if (binary && !text) {
      return call.strict(
          DataType.of(TypeKind.VARBINARY, (int) Math.min(length, DataType.MAX_LENGTH), 0),
          Concatenation::bytes);
    }
    return call.strict(
        DataType.varchar(length), call.size() == 2 ? Concatenation::pair : a -> texts(a, 0, ""));
  }

  private static String pair(Operands a) {
    String first = a.text(0);
    String second = a.text(1);
    Conversions.checkLength((long) first.length() + second.length());
    return first.concat(second);
  }

  /** Joins the arguments that are not null, from one on. */
  static String texts(Operands a, int first, String separator) {
    List<String> parts = new ArrayList<>(a.size());
    long length = -separator.length();
    for (int i = first; i < a.size(); i++) {
      if (a.has(i)) {
        String part = a.text(i);
        length = Conversions.checkLength(length + separator.length() + part.length());
        parts.add(part);
      }
    }
    return String.join(separator, parts);
  }

  private static byte[] bytes(Operands a) {
    byte[][] parts = new byte[a.size()][];
    long length = 0;
    for (int i = 0; i < parts.length; i++) {
      parts[i] = a.bytes(i);
      length = Conversions.checkLength(length + parts[i].length);
    }
    return Bytes.concat(parts);
  }

  private static Object arrays(Operands a, DataType type) {
    List<@Nullable Object> elements = new ArrayList<>();
    for (int i = 0; i < a.size(); i++) {
      Object[] part = (Object[]) a.as(i, type);
      Conversions.checkCardinality((long) elements.size() + part.length);
      elements.addAll(Arrays.asList(part));
    }
    return elements.toArray();
  }
}
