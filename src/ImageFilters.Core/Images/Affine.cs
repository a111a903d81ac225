namespace ImageFilters;

/// <summary>A map of the plane: (x, y) goes to (XX x + XY y + X0, YX x + YY y + Y0). The y axis points down.</summary>
/// <remarks>System.Numerics has such a matrix in single precision only, which is too coarse for a map's coordinates.</remarks>
internal readonly record struct Affine(double XX, double XY, double X0, double YX, double YY, double Y0)
{
    public Affine Inverse
    {
        get
        {
            double determinant = XX * YY - XY * YX;
            var linear = new Affine(YY / determinant, -XY / determinant, 0, -YX / determinant, XX / determinant, 0);
            return Shift(-X0, -Y0).Then(linear);
        }
    }

    public static Affine Shift(double x, double y) => new(1, 0, x, 0, 1, y);

    public static Affine Scaling(double across, double down) => new(across, 0, 0, 0, down, 0);

    /// <summary>Clockwise about (0, 0), and exact for multiples of 90 degrees.</summary>
    public static Affine Rotation(double degrees)
    {
        (double sine, double cosine) = (double.SinPi(degrees / 180), double.CosPi(degrees / 180));
        return new(cosine, -sine, 0, sine, cosine, 0);
    }

    /// <summary>What a turn does to a picture of the given size.</summary>
    public static Affine Of(QuarterTurn turn, int width, int height)
    {
        (width, height) = turn.SizeAfter(width, height);
        (double across, double left) = turn.MirrorsAcross() ? (-1, width) : (1, 0);
        (double down, double top) = turn.MirrorsDown() ? (-1, height) : (1, 0);
        return turn.SwapsSides() ? new(0, across, left, down, 0, top) : new(across, 0, left, 0, down, top);
    }

    public (double X, double Y) Apply(double x, double y) => (XX * x + XY * y + X0, YX * x + YY * y + Y0);

    /// <summary>This map, and then the other.</summary>
    public Affine Then(Affine next)
    {
        (double x0, double y0) = next.Apply(X0, Y0);
        return new(
            next.XX * XX + next.XY * YX, next.XX * XY + next.XY * YY, x0,
            next.YX * XX + next.YY * YX, next.YX * XY + next.YY * YY, y0);
    }

    public Homography Then(Homography next) => ((Homography)this).Then(next);

    /// <summary>The smallest upright rectangle around what becomes of a rectangle.</summary>
    public (double Left, double Top, double Right, double Bottom) Bounds(double x, double y, double width, double height)
    {
        (double centreX, double centreY) = Apply(x + width / 2, y + height / 2);
        double across = (Math.Abs(XX * width) + Math.Abs(XY * height)) / 2;
        double down = (Math.Abs(YX * width) + Math.Abs(YY * height)) / 2;
        return (centreX - across, centreY - down, centreX + across, centreY + down);
    }
}
