package lab.sorcerer.support.access;

/** The ids of those who own things. A student's begins with their lab's, so that a worker knows the lab unasked. */
public final class Owners {
    private static final char AFTER_LAB = '-';

    private Owners() {}

    public static String student(String labId, String id) {
        return labId + AFTER_LAB + id;
    }

    public static boolean isStudent(String owner) {
        return owner.indexOf(AFTER_LAB) >= 0;
    }

    public static boolean isOperator(String owner) {
        return owner.equals(Caller.OPERATOR.id());
    }

    /** A student's lab. Anyone else is a group of one. */
    public static String group(String owner) {
        return isStudent(owner) ? owner.substring(0, owner.indexOf(AFTER_LAB)) : owner;
    }
}
