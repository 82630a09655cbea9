package io.dgcc.planner.chop;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.BindStep;
import io.dgcc.engine.routine.Flow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out which variables the arguments determine at each place of a program, and from that the
 * steps that bind a call.
 *
 * <p>Binding follows a jump only if no choice that depends on data lies between the jump and its
 * label. It walks past any other, which can only add keys, and marks the label <em>uncertain</em>:
 * that statement stays in one piece, and what it assigns is unknown after it. A loop whose rounds
 * depend on data is walked once, with what it assigns unknown from the start.
 *
 * <p>What one pass learns (uncertain labels, variables that a loop loses) holds from the start of
 * the next, and passes repeat until one learns nothing.
 */
final class Knowledge {
  private final BitSet uncertain = new BitSet();
  private final BitSet walkedOnce = new BitSet();
  private final Map<Integer, BitSet> lostInLoop = new HashMap<>();
  private final Map<Integer, Label> labels = new HashMap<>();
  private boolean learned;

  private BitSet known = new BitSet();

  /** Variables that a handler may set at any moment. */
  private BitSet volatiles = new BitSet();

  /** How many constructs that depend on data enclose the current step. */
  private int doubt;

  private int certainJumps;

  /** A label being walked, with what is known at every certain jump to it. */
  private static final class Label {
    final int doubt;
    @Nullable BitSet atLeave;
    @Nullable BitSet atIterate;

    Label(int doubt) {
      this.doubt = doubt;
    }
  }

  private Knowledge() {}

  static Node analyse(Step body, BitSet parameters) {
    Knowledge knowledge = new Knowledge();
    Node root;
    do {
      knowledge.learned = false;
      knowledge.known = (BitSet) parameters.clone();
      root = knowledge.visit(body);
    } while (knowledge.learned);
    return root;
  }

  private Node visit(Step step) {
    Step.Shape shape = step.shape();
    if (shape instanceof Step.Assignment assignment
        && !volatiles.get(assignment.place())
        && Needs.areMet(assignment.value(), known)) {
      known = (BitSet) known.clone();
      known.set(assignment.place());
      return bindOnly(step, new BindStep.Compute(assignment.place(), assignment.value()));
    } else if (shape instanceof Step.Series series) {
      return series(step, series);
    } else if (shape instanceof Step.Handled handled) {
      return handled(step, handled);
    } else if (shape instanceof Step.Choice choice) {
      return choice(step, choice);
    } else if (shape instanceof Step.Loop loop) {
      return walkedOnce.get(loop.label()) ? walkOnce(step, loop) : unroll(step, loop);
    } else if (shape instanceof Step.ForEach each) {
      Node query = leaf(step, each.query());
      return opaque(step, List.of(query, walkOnce(step, each.label(), each.body())));
    } else if (shape instanceof Step.Jump jump) {
      return jump(step, jump);
    }
    return leaf(step, step.facts());
  }

  private Node leaf(Step step, Facts facts) {
    // A statement that sets a variable may use it again, as in SET (i, a[i]) = ..., but its keys
    // are all used before it sets any.
    List<Node.KeyUse> uses =
        facts.accesses.stream()
            .map(access -> new Node.KeyUse(access, Needs.narrowest(access, known), known))
            .toList();
    forget(facts.writes);
    BindStep keys = Chopper.keysOf(uses.stream().map(Node.KeyUse::bound).toList());
    return new Node(step, keys, null, List.of(), uses, true, known);
  }

  private Node series(Step step, Step.Series series) {
    boolean doubtful = series.label() >= 0 && uncertain.get(series.label());
    doubt += doubtful ? 1 : 0;
    Label label = enter(series.label());
    List<Node> nodes = new ArrayList<>();
    series.steps().forEach(inner -> nodes.add(visit(inner)));
    known = common(label.atLeave, known);
    BindStep keys = new BindStep.Series(series.label(), keysOf(nodes));
    if (doubtful) {
      doubt--;
      forget(step.facts().writes);
      return node(step, keys, null, List.of(nodes));
    }
    return node(
        step,
        keys,
        cuts -> new BindStep.Series(series.label(), cuts.toArray(new BindStep[0])),
        List.of(nodes));
  }

  private Node handled(Step step, Step.Handled handled) {
    BitSet before = known;
    BitSet outerVolatiles = volatiles;
    volatiles = (BitSet) volatiles.clone();
    handled.handlers().forEach(handler -> volatiles.or(handler.facts().writes));
    doubt++;
    enter(handled.label());
    List<Node> nodes = new ArrayList<>();
    known = Needs.without(before, volatiles);
    nodes.add(visit(handled.body()));
    for (Step handler : handled.handlers()) {
      known = Needs.without(before, step.facts().writes);
      nodes.add(visit(handler));
    }
    doubt--;
    volatiles = outerVolatiles;
    known = Needs.without(before, step.facts().writes);
    return opaque(step, nodes);
  }

  private Node choice(Step step, Step.Choice choice) {
    BitSet before = known;
    boolean certain = choice.tests().stream().allMatch(this::isKnown);
    List<Node> tests = new ArrayList<>();
    if (!certain) {
      choice.tests().forEach(test -> tests.add(leaf(step, test.facts())));
      doubt++;
    }
    List<Node> branches = new ArrayList<>();
    BitSet after = null;
    for (Step branch : choice.branches()) {
      known = before;
      branches.add(visit(branch));
      after = common(after, known);
    }
    if (certain) {
      known = requireNonNull(after);
      Expr[] conditions = choice.tests().stream().map(Step.Test::condition).toArray(Expr[]::new);
      return node(
          step,
          new BindStep.Choice(conditions, keysOf(branches)),
          cuts -> new BindStep.Choice(conditions, cuts.toArray(new BindStep[0])),
          branches.stream().map(List::of).toList());
    }
    doubt--;
    known = Needs.without(before, step.facts().writes);
    tests.addAll(branches);
    int[] assigned = Needs.without(before, known).stream().toArray();
    BindStep keys = new BindStep.Alternatives(assigned, keysOf(tests));
    return node(step, keys, null, List.of(tests));
  }

  private Node unroll(Step step, Step.Loop loop) {
    int id = loop.label();
    BitSet lost = lostInLoop.computeIfAbsent(id, unused -> new BitSet());
    forget(lost);
    BitSet head = known;
    boolean doubtful = uncertain.get(id);
    doubt += doubtful ? 1 : 0;
    Label label = enter(id);
    int jumpsBefore = certainJumps;
    boolean countable = isKnown(loop.whilst());
    Node body = visit(loop.body());
    known = common(label.atIterate, known);
    countable &= isKnown(loop.until());
    BitSet dropped = Needs.without(head, known);
    learned |= !dropped.isEmpty();
    lost.or(dropped);
    boolean ends =
        certainJumps > jumpsBefore || changes(loop.whilst(), step) || changes(loop.until(), step);
    if (!countable || !ends) {
      learn(walkedOnce, id);
    }
    known = common(label.atLeave, common(head, known));
    Expr whilst = loop.whilst() == null ? null : loop.whilst().condition();
    Expr until = loop.until() == null ? null : loop.until().condition();
    BindStep keys = new BindStep.Unrolled(id, whilst, body.keys(), until);
    if (doubtful) {
      doubt--;
      forget(step.facts().writes);
      return node(step, keys, null, List.of(List.of(body)));
    }
    return node(
        step,
        keys,
        cuts -> new BindStep.Unrolled(id, whilst, cuts.get(0), until),
        List.of(List.of(body)));
  }

  private static boolean changes(Step.@Nullable Test test, Step loop) {
    return test != null && test.facts().reads.intersects(loop.facts().writes);
  }

  private Node walkOnce(Step step, Step.Loop loop) {
    forget(step.facts().writes);
    List<Node> nodes = new ArrayList<>();
    Stream.of(loop.whilst(), loop.until())
        .filter(Objects::nonNull)
        .forEach(test -> nodes.add(leaf(step, test.facts())));
    nodes.add(walkOnce(step, loop.label(), loop.body()));
    return opaque(step, nodes);
  }

  private Node walkOnce(Step loop, int label, Step body) {
    forget(loop.facts().writes);
    enter(label);
    doubt++;
    Node node = visit(body);
    doubt--;
    forget(loop.facts().writes);
    return node;
  }

  private Node jump(Step step, Step.Jump jump) {
    Label label = requireNonNull(labels.get(jump.label()));
    if (label.doubt != doubt) {
      learn(jump.iterates() ? walkedOnce : uncertain, jump.label());
      return leaf(step, step.facts());
    }
    if (jump.iterates()) {
      label.atIterate = common(label.atIterate, known);
      return bindOnly(step, new BindStep.Jump(Action.iterate(jump.label())));
    }
    certainJumps++;
    label.atLeave = common(label.atLeave, known);
    return bindOnly(step, new BindStep.Jump(Action.leave(jump.label())));
  }

  private Label enter(int id) {
    Label label = new Label(doubt);
    labels.put(id, label);
    return label;
  }

  private void learn(BitSet set, int label) {
    learned |= !set.get(label);
    set.set(label);
  }

  private boolean isKnown(Step.@Nullable Test test) {
    return test == null || Needs.areMet(test.condition(), known);
  }

  private void forget(BitSet places) {
    if (known.intersects(places)) {
      known = Needs.without(known, places);
    }
  }

  private static BitSet common(@Nullable BitSet first, BitSet second) {
    return first == null ? second : Needs.without(second, Needs.without(second, first));
  }

  private static BindStep[] keysOf(List<Node> nodes) {
    return nodes.stream().map(Node::keys).toArray(BindStep[]::new);
  }

  private Node bindOnly(Step step, BindStep bind) {
    return new Node(step, bind, cuts -> bind, List.of(), List.of(), false, known);
  }

  private Node opaque(Step step, List<Node> nodes) {
    return node(step, new BindStep.Series(Flow.NO_LABEL, keysOf(nodes)), null, List.of(nodes));
  }

  private Node node(
      Step step,
      BindStep keys,
      @Nullable Function<List<BindStep>, BindStep> split,
      List<List<Node>> parts) {
    List<Node> inside = parts.stream().flatMap(List::stream).toList();
    List<Node.KeyUse> uses = inside.stream().flatMap(inner -> inner.uses().stream()).toList();
    boolean hasWork = split == null || inside.stream().anyMatch(Node::hasWork);
    return new Node(step, keys, split, parts, uses, hasWork, known);
  }
}
