package io.dgcc.engine.code;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import io.dgcc.engine.code.Term.Local;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes a class with one method, which returns an int.
 *
 * <p>Where a method here takes an {@code Object} for an operand, it may be a {@link Term} or a
 * constant. Constant objects become static final fields, which the JIT compiler sees through. No
 * text of a user's ever becomes a name or an instruction. The class is unloaded with its instance.
 */
public class Assembler {
  /** The JVM never compiles a longer method. */
  private static final int LONGEST_METHOD_BYTES = 8_000;

  /** The cost of checking a method grows with its jumps times its variables. */
  private static final int MOST_LOCALS = 2_000;

  private static final String NAME =
      Type.getInternalName(Assembler.class).replace("Assembler", "Generated");
  private static final ClassValue<Map<String, Method>> METHODS =
      new ClassValue<>() {
        @Override
        protected Map<String, Method> computeValue(Class<?> owner) {
          Map<String, Method> methods = new HashMap<>();
          for (Method method : owner.getMethods()) {
            methods.put(
                method.getName() + "/" + (method.getParameterCount() + (isStatic(method) ? 0 : 1)),
                method);
          }
          return methods;
        }
      };

  private final ClassWriter writer =
      new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
        @Override
        protected String getCommonSuperClass(String first, String second) {
          return Type.getInternalName(Object.class);
        }
      };
  private final MethodVisitor out;
  private final List<Local> parameters = new ArrayList<>();
  private final List<Object> constants = new ArrayList<>();
  private final List<Class<?>> constantTypes = new ArrayList<>();
  private int nextLocal = 1;
  private int operands;

  /** Ends the writing of a method that has no chance of being short enough. */
  public static final class TooLong extends RuntimeException {
    TooLong() {
      super(null, null, false, false);
    }
  }

  /** A place in the method. */
  public static final class Mark {
    private final Label label = new Label();
  }

  /** Starts an implementation of an interface whose abstract method is called {@code run}. */
  protected Assembler(Class<?> face) {
    Method run =
        Arrays.stream(face.getMethods())
            .filter(method -> method.getName().equals("run"))
            .findAny()
            .orElseThrow();
    writer.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL,
        NAME,
        null,
        Type.getInternalName(Object.class),
        new String[] {Type.getInternalName(face)});
    out =
        writer.visitMethod(
            Opcodes.ACC_PUBLIC, run.getName(), Type.getMethodDescriptor(run), null, null);
    for (Class<?> type : run.getParameterTypes()) {
      parameters.add(local(type));
    }
  }

  public final Term parameter(int index) {
    return parameters.get(index);
  }

  public final Local local(Class<?> type) {
    int index = nextLocal;
    nextLocal += Type.getType(type).getSize();
    return new Local(type, index, () -> out.visitVarInsn(opcode(type, Opcodes.ILOAD), index));
  }

  /** Evaluates a term now, so that its value can be used later and more than once. */
  public final Local let(Term term) {
    Local local = local(term.type);
    set(local, term);
    return local;
  }

  public final void set(Local local, @Nullable Object value) {
    push(value, local.type);
    out.visitVarInsn(opcode(local.type, Opcodes.ISTORE), local.index);
  }

  public final Term constant(Class<?> type, @Nullable Object value) {
    return new Term(type, () -> push(value, type));
  }

  /** A term that first writes statements, and then the term that they lead to. */
  public final Term block(Class<?> type, Supplier<Term> statements) {
    return new Term(type, () -> push(statements.get(), type));
  }

  /** A term that first writes statements, which set what it uses. */
  public final Term after(Runnable statements, Term result) {
    return block(
        result.type,
        () -> {
          statements.run();
          return result;
        });
  }

  /** A call of a public method. The first operand is the receiver, unless the method is static. */
  public final Term call(Class<?> owner, String name, @Nullable Object... operands) {
    Method method = requireNonNull(METHODS.get(owner).get(name + "/" + operands.length), name);
    return new Term(
        method.getReturnType(),
        () -> {
          int next = 0;
          if (!isStatic(method)) {
            push(operands[next++], owner);
          }
          for (Class<?> type : method.getParameterTypes()) {
            push(operands[next++], type);
          }
          int virtual = owner.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
          out.visitMethodInsn(
              isStatic(method) ? Opcodes.INVOKESTATIC : virtual,
              Type.getInternalName(owner),
              name,
              Type.getMethodDescriptor(method),
              owner.isInterface());
        });
  }

  /** Makes a {@link #call} now, for its effect. */
  public final void run(Class<?> owner, String name, @Nullable Object... operands) {
    Term call = call(owner, name, operands);
    call.instructions.run();
    if (call.type != void.class) {
      out.visitInsn(Type.getType(call.type).getSize() == 2 ? Opcodes.POP2 : Opcodes.POP);
    }
  }

  public final Term field(Term object, String name, Class<?> type) {
    return new Term(
        type,
        () -> {
          object.instructions.run();
          out.visitFieldInsn(
              Opcodes.GETFIELD, Type.getInternalName(object.type), name, Type.getDescriptor(type));
        });
  }

  public final Term element(Term array, int index) {
    Class<?> type = array.type.getComponentType();
    return new Term(
        type,
        () -> {
          array.instructions.run();
          push(index, int.class);
          out.visitInsn(opcode(type, Opcodes.IALOAD));
        });
  }

  public final void setElement(Term array, int index, Term value) {
    array.instructions.run();
    storeElement(array.type.getComponentType(), index, value);
  }

  private void storeElement(Class<?> type, int index, Term value) {
    push(index, int.class);
    push(value, type);
    out.visitInsn(opcode(type, Opcodes.IASTORE));
  }

  /** A new {@code Object[]}. */
  public final Term array(List<Term> elements) {
    return new Term(
        Object[].class,
        () -> {
          push(elements.size(), int.class);
          out.visitTypeInsn(Opcodes.ANEWARRAY, Type.getInternalName(Object.class));
          for (int i = 0; i < elements.size(); i++) {
            out.visitInsn(Opcodes.DUP);
            storeElement(Object.class, i, elements.get(i));
          }
        });
  }

  /** The result of the first true test, or else the one result more. Only that one is evaluated. */
  public final Term first(Class<?> type, List<Term> tests, List<?> results) {
    return new Term(type, () -> branch(tests, i -> push(results.get(i), type)));
  }

  /** Runs the branch with the index of the first true test, or else the one branch more. */
  public final void branch(List<Term> tests, IntConsumer branches) {
    Mark end = new Mark();
    for (int i = 0; i < tests.size(); i++) {
      Mark next = new Mark();
      jumpIf(false, tests.get(i), next);
      branches.accept(i);
      jump(end);
      place(next);
    }
    branches.accept(tests.size());
    place(end);
  }

  public final void when(boolean truth, Term test, Runnable statements) {
    Mark end = new Mark();
    jumpIf(!truth, test, end);
    statements.run();
    place(end);
  }

  public final void jumpIf(boolean truth, Term test, Mark target) {
    push(test, boolean.class);
    out.visitJumpInsn(truth ? Opcodes.IFNE : Opcodes.IFEQ, target.label);
  }

  public final void jump(Mark target) {
    out.visitJumpInsn(Opcodes.GOTO, target.label);
  }

  public final void place(Mark mark) {
    out.visitLabel(mark.label);
  }

  /**
   * Writes statements whose exceptions of one class are replaced by others. The stack must be
   * empty.
   */
  public final void translating(
      Class<? extends RuntimeException> caught,
      Runnable statements,
      UnaryOperator<Term> replacement) {
    Mark start = new Mark();
    Mark handler = new Mark();
    Mark end = new Mark();
    out.visitTryCatchBlock(start.label, handler.label, handler.label, Type.getInternalName(caught));
    place(start);
    statements.run();
    jump(end);
    place(handler);
    Local thrown = let(new Term(caught, () -> {}));
    replacement.apply(thrown).instructions.run();
    out.visitInsn(Opcodes.ATHROW);
    place(end);
  }

  private void push(@Nullable Object operand, Class<?> type) {
    // Each operand takes a byte at least.
    if (++operands > LONGEST_METHOD_BYTES || nextLocal > MOST_LOCALS) {
      throw new TooLong();
    }
    if (operand instanceof Term term) {
      term.instructions.run();
      if (!type.isAssignableFrom(term.type)) {
        checkArgument(!type.isPrimitive(), "%s is not %s", term.type, type);
        out.visitTypeInsn(Opcodes.CHECKCAST, Type.getInternalName(type));
      }
    } else if (operand == null) {
      out.visitInsn(Opcodes.ACONST_NULL);
    } else if (type.isPrimitive()) {
      out.visitLdcInsn(operand);
    } else {
      out.visitFieldInsn(Opcodes.GETSTATIC, NAME, "c" + constants.size(), Type.getDescriptor(type));
      constants.add(operand);
      constantTypes.add(type);
    }
  }

  /** Returns a value from the method. */
  protected final void exit(Term result) {
    push(result, int.class);
    out.visitInsn(Opcodes.IRETURN);
  }

  /** Throws {@link TooLong} if the JVM would never compile what has been written. */
  protected final void checkLength() {
    Mark here = new Mark();
    place(here);
    if (here.label.getOffset() >= LONGEST_METHOD_BYTES) {
      throw new TooLong();
    }
  }

  /** Loads the finished class, and makes its instance. */
  protected final Object load() throws ReflectiveOperationException {
    out.visitMaxs(0, 0);
    MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(
        Opcodes.INVOKESPECIAL, Type.getInternalName(Object.class), "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
    writeConstants();
    return MethodHandles.lookup()
        .defineHiddenClassWithClassData(writer.toByteArray(), constants, true)
        .lookupClass()
        .getConstructor()
        .newInstance();
  }

  private void writeConstants() {
    MethodVisitor initializer =
        writer.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
    Type lookup = Type.getType(MethodHandles.Lookup.class);
    initializer.visitMethodInsn(
        Opcodes.INVOKESTATIC,
        Type.getInternalName(MethodHandles.class),
        "lookup",
        Type.getMethodDescriptor(lookup),
        false);
    initializer.visitMethodInsn(
        Opcodes.INVOKESTATIC,
        Type.getInternalName(Assembler.class),
        "constantsOf",
        Type.getMethodDescriptor(Type.getType(Object[].class), lookup),
        false);
    for (int i = 0; i < constants.size(); i++) {
      Type type = Type.getType(constantTypes.get(i));
      writer.visitField(
          Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, "c" + i, type.getDescriptor(), null, null);
      initializer.visitInsn(Opcodes.DUP);
      initializer.visitLdcInsn(i);
      initializer.visitInsn(Opcodes.AALOAD);
      initializer.visitTypeInsn(Opcodes.CHECKCAST, type.getInternalName());
      initializer.visitFieldInsn(Opcodes.PUTSTATIC, NAME, "c" + i, type.getDescriptor());
    }
    initializer.visitInsn(Opcodes.RETURN);
    initializer.visitMaxs(0, 0);
  }

  /** Called by a generated class as it is initialised. */
  static Object[] constantsOf(MethodHandles.Lookup generated) throws IllegalAccessException {
    return MethodHandles.classData(generated, "_", List.class).toArray();
  }

  private static boolean isStatic(Method method) {
    return Modifier.isStatic(method.getModifiers());
  }

  private static int opcode(Class<?> type, int forInts) {
    return Type.getType(type).getOpcode(forInts);
  }
}
