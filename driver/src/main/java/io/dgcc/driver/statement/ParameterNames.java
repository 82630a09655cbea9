package io.dgcc.driver.statement;

import com.google.common.collect.Iterables;
import java.util.List;

/** Finds a routine's parameter by the name that a caller gives. */
public final class ParameterNames {
  private ParameterNames() {}

  /** The place from 0, or -1. The same spelling wins over one in another case. */
  public static int indexOf(List<String> names, String name) {
    int exact = Iterables.indexOf(names, each -> each.equals(name));
    return exact >= 0 ? exact : Iterables.indexOf(names, each -> each.equalsIgnoreCase(name));
  }
}
