package io.dgcc.storage.schema;

/**
 * The settings of a whole database that change what SQL means. They are part of the catalogue, so
 * that a logged call is replayed under the settings that it ran with.
 *
 * @param ignoreCase whether a {@code VARCHAR} column that is declared now ignores case
 * @param referentialIntegrity whether writes check foreign keys and run their actions
 * @param h2Names whether a constraint that is given no name gets the one that H2 would give it
 */
public record Dialect(
    Mode mode,
    NullOrdering nulls,
    boolean ignoreCase,
    boolean referentialIntegrity,
    boolean h2Names) {
  public static final Dialect DEFAULT =
      new Dialect(Mode.REGULAR, NullOrdering.LOW, false, true, false);

  /** H2's compatibility modes, as far as dgcc has them. */
  public enum Mode {
    REGULAR("REGULAR"),
    POSTGRESQL("PostgreSQL"),
    MYSQL("MySQL");

    private final String label;

    Mode(String label) {
      this.label = label;
    }

    /** The name as H2 shows it. */
    public String label() {
      return label;
    }
  }

  /** Where a sort that does not say so puts its nulls. */
  public enum NullOrdering {
    LOW,
    HIGH,
    FIRST,
    LAST;

    public boolean nullsFirst(boolean descending) {
      return this == FIRST || this == (descending ? HIGH : LOW);
    }
  }
}
