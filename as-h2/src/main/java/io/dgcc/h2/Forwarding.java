package io.dgcc.h2;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_SUPER;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ATHROW;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.F_SAME1;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.IRETURN;
import static org.objectweb.asm.Opcodes.RETURN;
import static org.objectweb.asm.Opcodes.SWAP;
import static org.objectweb.asm.Opcodes.V1_8;

import com.google.common.base.Throwables;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Wrapper;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Completes a {@link Forwarder} with the hundreds of JDBC methods that it leaves out. A proxy would
 * do the same, but would box and reflect for each parameter set and each value read. Each method
 * written here is:
 *
 * <pre>{@code
 * starting(sql);                 // if it prepares, executes or commits
 * try {
 *   return wrap(target().method(arguments));  // wrap: if the forwarder has one for the result
 * } catch (SQLException e) {
 *   throw failed(e, sql);
 * }
 * }</pre>
 */
final class Forwarding<T extends Forwarder<?>> {
  private static final String FAILURE = Type.getInternalName(SQLException.class);

  private final Class<T> base;
  private final MethodHandle constructor;

  /** {@code base} has one constructor, and its target is an {@code api}. */
  Forwarding(Class<T> base, Class<? extends Wrapper> api) {
    this.base = base;
    Constructor<?> inherited = base.getDeclaredConstructors()[0];
    try {
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      constructor =
          lookup
              .findConstructor(
                  lookup.defineClass(write(inherited, api)),
                  MethodType.methodType(void.class, inherited.getParameterTypes()))
              .asSpreader(Object[].class, inherited.getParameterCount())
              .asType(MethodType.methodType(Object.class, Object[].class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot complete " + base, e);
    }
  }

  T make(@Nullable Object... arguments) {
    try {
      return base.cast((Object) constructor.invokeExact(arguments));
    } catch (Throwable e) {
      Throwables.throwIfUnchecked(e);
      throw new AssertionError(e);
    }
  }

  private byte[] write(Constructor<?> inherited, Class<?> api) {
    String parent = Type.getInternalName(base);
    ClassWriter out = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    out.visit(
        V1_8,
        ACC_PUBLIC | ACC_FINAL | ACC_SUPER,
        parent + "$" + api.getSimpleName(),
        null,
        parent,
        new String[] {Type.getInternalName(api)});
    String descriptor = Type.getConstructorDescriptor(inherited);
    MethodVisitor code = out.visitMethod(0, "<init>", descriptor, null, null);
    code.visitVarInsn(ALOAD, 0);
    loadArguments(code, descriptor);
    code.visitMethodInsn(INVOKESPECIAL, parent, "<init>", descriptor, false);
    code.visitInsn(RETURN);
    code.visitMaxs(0, 0);

    Set<String> written = new HashSet<>();
    for (Method own : base.getMethods()) {
      if (!own.getDeclaringClass().isInterface()) {
        written.add(own.getName() + Type.getMethodDescriptor(own));
      }
    }
    for (Method method : api.getMethods()) {
      descriptor = Type.getMethodDescriptor(method);
      if (!Modifier.isStatic(method.getModifiers()) && written.add(method.getName() + descriptor)) {
        forward(out.visitMethod(ACC_PUBLIC, method.getName(), descriptor, null, null), api, method);
      }
    }
    return out.toByteArray();
  }

  private void forward(MethodVisitor code, Class<?> api, Method method) {
    String name = method.getName();
    boolean starts =
        name.startsWith("prepare") || name.startsWith("execute") || name.equals("commit");
    boolean hasSql = starts && method.getParameterCount() > 0;
    Label start = new Label();
    Label handler = new Label();
    code.visitTryCatchBlock(start, handler, handler, FAILURE);
    code.visitLabel(start);
    if (starts) {
      code.visitVarInsn(ALOAD, 0);
      loadSql(code, hasSql);
      callHook(code, "starting", void.class, String.class);
    }

    Class<?> result = method.getReturnType();
    boolean statement = Statement.class.isAssignableFrom(result);
    if (statement || result == ResultSet.class) {
      code.visitVarInsn(ALOAD, 0);
    }
    code.visitVarInsn(ALOAD, 0);
    callHook(code, "target", Wrapper.class);
    code.visitTypeInsn(CHECKCAST, Type.getInternalName(api));
    String descriptor = Type.getMethodDescriptor(method);
    loadArguments(code, descriptor);
    code.visitMethodInsn(INVOKEINTERFACE, Type.getInternalName(api), name, descriptor, true);
    if (statement) {
      loadSql(code, hasSql);
      callHook(code, "wrap", Statement.class, Statement.class, String.class);
      code.visitTypeInsn(CHECKCAST, Type.getInternalName(result));
    } else if (result == ResultSet.class) {
      callHook(code, "wrap", ResultSet.class, ResultSet.class);
    }
    code.visitInsn(Type.getType(result).getOpcode(IRETURN));

    code.visitLabel(handler);
    code.visitFrame(F_SAME1, 0, null, 1, new Object[] {FAILURE});
    code.visitVarInsn(ALOAD, 0);
    code.visitInsn(SWAP);
    loadSql(code, hasSql);
    callHook(code, "failed", SQLException.class, SQLException.class, String.class);
    code.visitInsn(ATHROW);
    code.visitMaxs(0, 0);
  }

  private void callHook(MethodVisitor code, String name, Class<?> result, Class<?>... parameters) {
    code.visitMethodInsn(
        INVOKEVIRTUAL,
        Type.getInternalName(base),
        name,
        MethodType.methodType(result, parameters).toMethodDescriptorString(),
        false);
  }

  private static void loadSql(MethodVisitor code, boolean hasSql) {
    if (hasSql) {
      code.visitVarInsn(ALOAD, 1);
    } else {
      code.visitInsn(ACONST_NULL);
    }
  }

  private static void loadArguments(MethodVisitor code, String descriptor) {
    int slot = 1;
    for (Type type : Type.getArgumentTypes(descriptor)) {
      code.visitVarInsn(type.getOpcode(ILOAD), slot);
      slot += type.getSize();
    }
  }
}
