package io.dgcc.storage.schema;

import org.jspecify.annotations.Nullable;

/**
 * The settings of a whole database that change what SQL means. They are part of the catalogue, so
 * that a logged call is replayed under the settings that it ran with.
 *
 * @param variant the mode that was asked for, if it is only a variant of {@code mode}
 * @param ignoreCase whether a {@code VARCHAR} column that is declared now ignores case
 * @param referentialIntegrity whether writes check foreign keys and run their actions
 * @param h2Names whether a constraint that is given no name gets the one that H2 would give it
 */
public record Dialect(
    Mode mode,
    @Nullable Variant variant,
    NullOrdering nulls,
    boolean ignoreCase,
    boolean referentialIntegrity,
    boolean h2Names) {
  public static final Dialect DEFAULT =
      new Dialect(Mode.REGULAR, null, NullOrdering.LOW, false, true, false);

  /** H2's compatibility modes, as far as dgcc has them. */
  public enum Mode {
    REGULAR("REGULAR"),
    POSTGRESQL("PostgreSQL"),
    MYSQL("MySQL"),
    LEGACY("LEGACY");

    private final String label;

    Mode(String label) {
      this.label = label;
    }

    /**
     * Whether NULL draws an identity's next value, and a value that is given moves its counter past
     * it.
     */
    public boolean hasLooseIdentities() {
      return this == MYSQL || this == LEGACY;
    }

    /** The name as H2 shows it. */
    public String label() {
      return label;
    }
  }

  /** H2's modes that give the answers of one of those, but for what is asked of them by name. */
  public enum Variant {
    STRICT("STRICT", Mode.REGULAR),
    MARIADB("MariaDB", Mode.MYSQL);

    private final String label;
    private final Mode mode;

    Variant(String label, Mode mode) {
      this.label = label;
      this.mode = mode;
    }

    public Mode mode() {
      return mode;
    }
  }

  /** Whether a foreign key makes the columns that it refers to unique, if they are not. */
  public boolean addsParentKeys() {
    return mode == Mode.LEGACY || (mode == Mode.MYSQL && variant == null);
  }

  /** The name of the mode as H2 shows it. */
  public String modeName() {
    return variant == null ? mode.label : variant.label;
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
