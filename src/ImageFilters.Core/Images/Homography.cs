namespace ImageFilters;

/// <summary>
/// A projective map, such as from a sheet to its photograph: (x, y) goes to <paramref name="Numerator"/>(x, y) / (WX x + WY y + W0).
/// The divisor is positive for what lies in front of the camera.
/// </summary>
internal readonly record struct Homography(Affine Numerator, double WX, double WY, double W0)
{
    /// <summary>Points on or beyond the horizon are divided by this, which sends them far outside any picture.</summary>
    private const double LeastDivisor = 1e-9;

    /// <summary>True where the map is just its <see cref="Numerator"/>.</summary>
    public bool IsAffine => WX == 0 && WY == 0 && W0 == 1;

    public Homography Inverse
    {
        get
        {
            if (IsAffine)
            {
                return Numerator.Inverse;
            }

            // The adjugate over the determinant.
            (double xx, double xy, double x0, double yx, double yy, double y0) = Numerator;
            var upper = new Affine(
                yy * W0 - y0 * WY, x0 * WY - xy * W0, xy * y0 - x0 * yy,
                y0 * WX - yx * W0, xx * W0 - x0 * WX, x0 * yx - xx * y0);
            (double wx, double wy, double w0) = (yx * WY - yy * WX, xy * WX - xx * WY, xx * yy - xy * yx);
            double scale = 1 / (x0 * wx + y0 * wy + W0 * w0);
            return new(upper.Then(Affine.Scaling(scale, scale)), wx * scale, wy * scale, w0 * scale);
        }
    }

    public static implicit operator Homography(Affine map) => new(map, 0, 0, 1);

    /// <summary>The map that takes (0, 0), (1, 0), (1, 1) and (0, 1) to the corners of a convex quadrilateral (Heckbert 1989).</summary>
    public static Homography FromUnitSquare(IReadOnlyList<(double X, double Y)> corners)
    {
        (var a, var b, var c, var d) = (corners[0], corners[1], corners[2], corners[3]);
        (double excessX, double excessY) = (a.X - b.X + c.X - d.X, a.Y - b.Y + c.Y - d.Y);
        double determinant = (b.X - c.X) * (d.Y - c.Y) - (d.X - c.X) * (b.Y - c.Y);
        double wx = (excessX * (d.Y - c.Y) - excessY * (d.X - c.X)) / determinant;
        double wy = (excessY * (b.X - c.X) - excessX * (b.Y - c.Y)) / determinant;
        var numerator = new Affine(b.X * (1 + wx) - a.X, d.X * (1 + wy) - a.X, a.X, b.Y * (1 + wx) - a.Y, d.Y * (1 + wy) - a.Y, a.Y);
        return new(numerator, wx, wy, 1);
    }

    public double DivisorAt(double x, double y) => Math.Max(LeastDivisor, WX * x + WY * y + W0);

    public (double X, double Y) Apply(double x, double y)
    {
        (double across, double down) = Numerator.Apply(x, y);
        double divisor = DivisorAt(x, y);
        return (across / divisor, down / divisor);
    }

    /// <summary>This map, and then the other.</summary>
    public Homography Then(Homography next)
    {
        if (IsAffine && next.IsAffine)
        {
            return Numerator.Then(next.Numerator);
        }

        var x = next.Times(Numerator.XX, Numerator.YX, WX);
        var y = next.Times(Numerator.XY, Numerator.YY, WY);
        var origin = next.Times(Numerator.X0, Numerator.Y0, W0);
        return new(new Affine(x.X, y.X, origin.X, x.Y, y.Y, origin.Y), x.W, y.W, origin.W);
    }

    /// <summary>The smallest upright rectangle around what becomes of a rectangle.</summary>
    public (double Left, double Top, double Right, double Bottom) Bounds(double x, double y, double width, double height)
    {
        if (IsAffine)
        {
            return Numerator.Bounds(x, y, width, height);
        }

        (double X, double Y)[] corners = [Apply(x, y), Apply(x + width, y), Apply(x + width, y + height), Apply(x, y + height)];
        return (corners.Min(at => at.X), corners.Min(at => at.Y), corners.Max(at => at.X), corners.Max(at => at.Y));
    }

    /// <summary>The rotation, even scaling and shift that come closest to this map around a point. The map must not mirror.</summary>
    public Affine SimilarityAt(double x, double y)
    {
        (double toX, double toY) = Apply(x, y);
        (double xx, double xy) = (Numerator.XX - toX * WX, Numerator.XY - toX * WY);
        (double yx, double yy) = (Numerator.YX - toY * WX, Numerator.YY - toY * WY);
        double scale = Math.Sqrt(Math.Abs(xx * yy - xy * yx)) / DivisorAt(x, y);
        Affine rotation = Affine.Rotation(double.RadiansToDegrees(Math.Atan2(yx - xy, xx + yy)));
        return Affine.Shift(-x, -y).Then(rotation).Then(Affine.Scaling(scale, scale)).Then(Affine.Shift(toX, toY));
    }

    /// <summary>The map's 3x3 matrix times a column.</summary>
    private (double X, double Y, double W) Times(double x, double y, double w) => (
        Numerator.XX * x + Numerator.XY * y + Numerator.X0 * w,
        Numerator.YX * x + Numerator.YY * y + Numerator.Y0 * w,
        WX * x + WY * y + W0 * w);
}
