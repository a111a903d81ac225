namespace ImageFilters;

/// <summary>
/// How a picture has been turned, flipped, rotated, cropped, scaled and corrected for perspective since its file stored it,
/// in any order, as one map. Points are counted from pixels' edges.
/// </summary>
internal sealed record ImageGeometry
{
    /// <summary>In pixels: far more than a chain of steps gathers by rounding, and far less than any step moves.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>A picture that is stored at this size, and has been turned upright by an EXIF orientation.</summary>
    public ImageGeometry(int storedWidth, int storedHeight, int orientation = 1)
    {
        (StoredWidth, StoredHeight, ReadersTurn) = (storedWidth, storedHeight, (QuarterTurn)orientation);
        (Width, Height) = Upright;
        Map = Affine.Of(ReadersTurn, storedWidth, storedHeight);
        Projection = Map;
        Kept = (0, 0, storedWidth, storedHeight);
    }

    public int StoredWidth { get; }

    public int StoredHeight { get; }

    /// <summary>The turn that made the stored picture upright when it was read.</summary>
    public QuarterTurn ReadersTurn { get; }

    /// <summary>The size at which the picture was read.</summary>
    public (int Width, int Height) Upright => ReadersTurn.SizeAfter(StoredWidth, StoredHeight);

    /// <summary>From the stored picture to today's.</summary>
    public Homography Projection { get; private init; }

    /// <summary>False after a correction of perspective.</summary>
    public bool IsAffine => Projection.IsAffine;

    /// <summary>
    /// <see cref="Projection"/> as an affine map. For a correction of perspective it holds the nearest rotation and even scaling,
    /// so it still gives the picture's turn, scale and resolution, but no longer where a point has gone.
    /// </summary>
    public Affine Map { get; private init; }

    /// <summary><see cref="Projection"/> for points that are given in shares of the width and the height.</summary>
    public Homography MapOfShares =>
        Affine.Scaling(StoredWidth, StoredHeight).Then(Projection).Then(Affine.Scaling(1.0 / Width, 1.0 / Height));

    /// <summary>The box around what crops have left of the stored picture. A later rotation's corners do not bring the rest back.</summary>
    public (double Left, double Top, double Right, double Bottom) Kept { get; private init; }

    public int Width { get; private init; }

    public int Height { get; private init; }

    /// <summary>All turns and flips together, the reader's included. For a tilted picture it is the nearest.</summary>
    public QuarterTurn Turn => QuarterTurns.Nearest(Map);

    /// <summary><see cref="Turn"/> as an EXIF orientation.</summary>
    public int Orientation => (int)Turn;

    public bool SwapsSides => Turn.SwapsSides();

    /// <summary>Today's left is the stored picture's right or, where the sides swap, its bottom.</summary>
    public bool MirrorsAcross => Turn.MirrorsAcross();

    public bool MirrorsDown => Turn.MirrorsDown();

    /// <summary>It has been rotated by an angle that is no multiple of 90 degrees, or corrected for perspective.</summary>
    public bool IsTilted => !IsAffine || (SwapsSides
        ? Differ(Map.XX * StoredWidth, 0) || Differ(Map.YY * StoredHeight, 0)
        : Differ(Map.XY * StoredHeight, 0) || Differ(Map.YX * StoredWidth, 0));

    /// <summary>It has been turned, flipped or tilted, and does not lie as it is stored.</summary>
    public bool IsTurned => Turn != QuarterTurn.None || IsTilted;

    /// <summary>Its edges are no longer the stored picture's, as after a crop or a tilt.</summary>
    public bool IsCropped
    {
        get
        {
            (double left, double top, double right, double bottom) = Map.Bounds(0, 0, StoredWidth, StoredHeight);
            bool isWhole = Kept == (0, 0, StoredWidth, StoredHeight);
            return !isWhole || IsTilted || Differ(left, 0) || Differ(top, 0) || Differ(right, Width) || Differ(bottom, Height);
        }
    }

    public bool IsScaled => Differ(Width / Scale.X, Width) || Differ(Height / Scale.Y, Height);

    public bool IsChanged => IsTurned || IsCropped || IsScaled;

    /// <summary>Today's pixels, across and down, for each stored one.</summary>
    public (double X, double Y) Scale => (double.Hypot(Map.XX, Map.XY), double.Hypot(Map.YX, Map.YY));

    /// <summary>What has been done since reading: the geometry of a file that had stored the picture upright.</summary>
    public ImageGeometry SinceReading()
    {
        var reading = Affine.Of(ReadersTurn, StoredWidth, StoredHeight);
        return new ImageGeometry(Upright.Width, Upright.Height)
        {
            Map = reading.Inverse.Then(Map),
            Projection = reading.Inverse.Then(Projection),
            Kept = reading.Bounds(Kept.Left, Kept.Top, Kept.Right - Kept.Left, Kept.Bottom - Kept.Top),
            Width = Width,
            Height = Height,
        };
    }

    /// <summary>After a step that moves today's points by a map, onto a picture of the given size.</summary>
    public ImageGeometry Then(Homography step, int width, int height)
    {
        Homography projection = Projection.Then(step);
        (double left, double top, double right, double bottom) = projection.Inverse.Bounds(0, 0, width, height);
        return this with
        {
            Projection = projection,
            Map = Map.Then(step.IsAffine ? step.Numerator : step.Inverse.SimilarityAt(width / 2.0, height / 2.0).Inverse),
            Kept = (Across(left), Down(top), Across(right), Down(bottom)),
            Width = width,
            Height = height,
        };

        double Across(double x) => Within(x, Kept.Left, Kept.Right);

        double Down(double y) => Within(y, Kept.Top, Kept.Bottom);
    }

    public ImageGeometry Resized(int width, int height) =>
        Then(Affine.Scaling((double)width / Width, (double)height / Height), width, height);

    public ImageGeometry Cropped(int x, int y, int width, int height) => Then(Affine.Shift(-x, -y), width, height);

    public ImageGeometry Turned(QuarterTurn turn)
    {
        (int width, int height) = turn.SizeAfter(Width, Height);
        return Then(Affine.Of(turn, Width, Height), width, height);
    }

    /// <summary>Where a point in the stored picture is now. After a crop it may be outside.</summary>
    public (double X, double Y) Locate(double x, double y) => Projection.Apply(x, y);

    /// <summary>The inverse of <see cref="Locate"/>: where a point in today's picture is in the stored one.</summary>
    public (double X, double Y) LocateStored(double x, double y) => Projection.Inverse.Apply(x, y);

    /// <summary><see cref="Locate"/> for a point that is given in shares of the width and the height.</summary>
    public (double X, double Y) LocateShare(double x, double y) => MapOfShares.Apply(x, y);

    /// <summary>What becomes of a resolution: of stored pixels to a unit of length, across and down.</summary>
    public (double X, double Y) Measure(double across, double down)
    {
        if (!IsTilted)
        {
            return SwapsSides ? (down * Scale.X, across * Scale.Y) : (across * Scale.X, down * Scale.Y);
        }

        // A step of one of today's pixels has a length in those units, and the resolution is its inverse.
        Affine back = Map.Inverse;
        return (PerUnit(back.XX, back.YX), PerUnit(back.XY, back.YY));

        double PerUnit(double x, double y) => Math.Round(1 / double.Hypot(x / across, y / down), 9);
    }

    /// <summary>Clamps a coordinate, and takes one that is a rounding error from a limit for that limit.</summary>
    private static double Within(double value, double first, double last)
    {
        if (value < first + Tolerance)
        {
            return first;
        }

        return value > last - Tolerance ? last : value;
    }

    private static bool Differ(double first, double second) => Math.Abs(first - second) > Tolerance;
}
