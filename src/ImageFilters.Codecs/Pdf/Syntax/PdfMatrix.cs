namespace ImageFilters.Codecs;

/// <summary>A PDF writes a map as six numbers, a b c d e f: (x, y) goes to (a x + c y + e, b x + d y + f).</summary>
internal static class PdfMatrix
{
    public static Affine Identity { get; } = Affine.Scaling(1, 1);

    public static Affine Of(double[] numbers) => numbers is [var a, var b, var c, var d, var e, var f] ? new(a, c, e, b, d, f) : Identity;

    public static double[] Numbers(Affine map) => [map.XX, map.YX, map.XY, map.YY, map.X0, map.Y0];

    /// <summary>From a picture's pixels to the unit square that a PDF draws it in, whose y axis points up.</summary>
    public static Affine ToUnitSquare(int width, int height) => new(1.0 / width, 0, 0, 0, -1.0 / height, 1);
}
