package io.dgcc.planner.chop;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Compilable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A planned statement: how it runs, what it may do, and as much of its shape as chopping needs. */
public record Step(Action action, Facts facts, Shape shape) {
  /** A statement with no others inside it. */
  public static Step leaf(Action action, Facts facts) {
    return new Step(action, facts, new Leaf());
  }

  /** The action, as one of a series. */
  public Action asPart() {
    return Compilable.part(action, facts.reads, facts.writes);
  }

  /** A condition, and what evaluating it does. */
  public record Test(Expr condition, Facts facts) {}

  /** The forms of statement that chopping tells apart. */
  public sealed interface Shape {}

  /** Anything that the other shapes do not describe. */
  public record Leaf() implements Shape {}

  /** An assignment of one variable. */
  public record Assignment(int place, Expr value) implements Shape {}

  /** A block, or the body of another statement. */
  public record Series(int label, List<Step> steps) implements Shape {}

  /** The statements of a block that its handlers cover, and the handlers' own. */
  public record Handled(int label, Step body, List<Step> handlers) implements Shape {}

  /** IF or CASE, with one branch more than tests. */
  public record Choice(List<Test> tests, List<Step> branches) implements Shape {}

  /** WHILE, REPEAT or LOOP. */
  public record Loop(int label, @Nullable Test whilst, Step body, @Nullable Test until)
      implements Shape {}

  /** FOR, with what its query does. */
  public record ForEach(int label, Facts query, Step body) implements Shape {}

  /** LEAVE, ITERATE or RETURN. */
  public record Jump(int label, boolean iterates) implements Shape {}
}
