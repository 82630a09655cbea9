package io.dgcc.driver.protocol;

/** A text, and the schema in which it was prepared. */
public record PreparedText(String sql, String schema) {
  private static final int LONGEST_KEPT = 16 << 10;

  /** Whether it is short enough to stay among the {@link Recent}. Another is sent each time. */
  public boolean isKept() {
    return sql.length() + schema.length() <= LONGEST_KEPT;
  }

  public void write(Encoder out) {
    out.text(sql).text(schema);
  }

  public static PreparedText read(Decoder in) {
    return new PreparedText(in.text(), in.text());
  }
}
