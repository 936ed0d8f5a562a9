import com.sun.jna.IntegerType;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import com.sun.jna.ptr.ByteByReference;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.PointerByReference;
import java.io.IOException;
import java.util.Locale;

/**
 * Checks two arms from Java, through JNA, or else the bodies of any file that the command reads.
 *
 * <pre>java -cp /usr/share/java/jna.jar -Djna.library.path=/usr/local/lib CheckArms.java [FILE]</pre>
 */
public class CheckArms {
    /** The calls of gpci.h that are used here. An array of points or poses is an array of doubles. */
    public interface Gpci extends Library {
        String gpci_version();
        String gpci_last_error();
        int gpci_shape_new_polygon(double[] vertices, Size count, PointerByReference out);
        void gpci_shape_free(Pointer shape);
        int gpci_scene_new(double tolerance, PointerByReference out);
        int gpci_scene_add_body(Pointer scene, Pointer shape, IntByReference outBody);
        int gpci_scene_set_poses(Pointer scene, int firstBody, double[] poses, Size count);
        int gpci_scene_collides(Pointer scene, ByteByReference out);
        int gpci_scene_clearance(Pointer scene, Gap out);
        void gpci_scene_free(Pointer scene);
        int gpci_document_read(String path, ReadOptions options, PointerByReference out);
        int gpci_document_read_bytes(byte[] bytes, Size count, String name, ReadOptions options, PointerByReference out);
        int gpci_document_new_scene(Pointer document, PointerByReference out);
        int gpci_document_view_names(Pointer document, PointerByReference outNames, byte[] outCount);
        void gpci_document_free(Pointer document);
    }

    /** C's size_t. */
    public static class Size extends IntegerType {
        public Size() { this(0); }
        public Size(long value) { super(Native.SIZE_T_SIZE, value, true); }
    }

    /** gpci_gap. C's bool is one byte, and JNA's boolean is four. */
    @Structure.FieldOrder({"gap", "pointA", "pointB", "a", "b", "collides"})
    public static class Gap extends Structure {
        public double gap;
        public double[] pointA = new double[2];
        public double[] pointB = new double[2];
        public int a;
        public int b;
        public byte collides;
    }

    /** gpci_read_options. Zero and null are the defaults. */
    @Structure.FieldOrder({"size", "maxError", "snap", "unit", "fileUnit", "angleUnit", "encoding", "columns",
        "columnCount", "rows", "rowCount", "layers", "layerCount", "skip", "skipCount", "strict", "open",
        "silhouette", "byLayer"})
    public static class ReadOptions extends Structure {
        public Size size = new Size();
        public double maxError, snap;
        public String unit, fileUnit, angleUnit, encoding;
        /** Each is a StringArray: of keys and values by turns, of layers, and of types. */
        public Pointer columns, rows, layers, skip;
        public Size columnCount = new Size(), rowCount = new Size(), layerCount = new Size(), skipCount = new Size();
        public byte strict, open, silhouette, byLayer;

        public ReadOptions() { size = new Size(size()); }
    }

    static final Gpci GPCI = Native.load("gpci", Gpci.class);

    static void check(int status) {
        if (status != 0) throw new IllegalStateException(GPCI.gpci_last_error());
    }

    static void report(Pointer scene, double... poses) {
        ByteByReference collides = new ByteByReference();
        check(GPCI.gpci_scene_set_poses(scene, 0, poses, new Size(poses.length / 3)));
        check(GPCI.gpci_scene_collides(scene, collides));
        if (collides.getValue() != 0) {
            System.out.println("collides");
            return;
        }
        Gap least = new Gap();
        check(GPCI.gpci_scene_clearance(scene, least));
        System.out.printf(Locale.ROOT, "clear: arms %d and %d are %.3f apart%n", least.a, least.b, least.gap);
    }

    /** A file called "-" is read from standard input. */
    static void checkFile(String path) throws IOException {
        ReadOptions options = new ReadOptions();
        options.strict = 1;
        PointerByReference document = new PointerByReference();
        PointerByReference scene = new PointerByReference();
        PointerByReference names = new PointerByReference();
        try {
            if (path.equals("-")) {
                byte[] bytes = System.in.readAllBytes();
                check(GPCI.gpci_document_read_bytes(bytes, new Size(bytes.length), null, options, document));
            } else {
                check(GPCI.gpci_document_read(path, options, document));
            }
            check(GPCI.gpci_document_new_scene(document.getValue(), scene));
            check(GPCI.gpci_document_view_names(document.getValue(), names, new byte[Native.SIZE_T_SIZE]));
            Gap least = new Gap();
            check(GPCI.gpci_scene_clearance(scene.getValue(), least));
            System.out.printf(Locale.ROOT, "%s: %s and %s, with a gap of %.3f%n", least.collides != 0 ? "collides" : "clear",
                nameOf(names.getValue(), least.a), nameOf(names.getValue(), least.b), least.gap);
        } finally {
            GPCI.gpci_scene_free(scene.getValue());
            GPCI.gpci_document_free(document.getValue());
        }
    }

    static String nameOf(Pointer names, int body) {
        Pointer name = names.getPointer((long) body * Native.POINTER_SIZE);
        return name == null ? "body " + body : name.getString(0, "UTF-8");
    }

    public static void main(String[] arguments) throws IOException {
        System.out.println("gpci " + GPCI.gpci_version());
        if (arguments.length > 0) {
            checkFile(arguments[0]);
            return;
        }
        double[] outline = {0, -2, 15, -2, 15, 2, 0, 2};
        PointerByReference arm = new PointerByReference();
        PointerByReference scene = new PointerByReference();
        try {
            check(GPCI.gpci_shape_new_polygon(outline, new Size(outline.length / 2), arm));
            check(GPCI.gpci_scene_new(0, scene));
            for (int body = 0; body < 2; body++) {
                check(GPCI.gpci_scene_add_body(scene.getValue(), arm.getValue(), new IntByReference()));
            }
            report(scene.getValue(), 0, 0, 0, 0, 7, 0);
            report(scene.getValue(), 0, 0, 0, 10, -8, Math.PI / 2);
        } finally {
            GPCI.gpci_scene_free(scene.getValue());
            GPCI.gpci_shape_free(arm.getValue());
        }
    }
}
