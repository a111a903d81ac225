namespace ImageFilters;

/// <summary>
/// A part of a picture at scales that differ by √2, from level 0 at its own. A level holds at most <see cref="MostPixels"/>,
/// so the finer ones of a large picture are windows around its most detailed place, and the cost of a search is bounded.
/// </summary>
internal sealed class Pyramid
{
    public const int MostPixels = 768 * 512;

    private readonly Luminance[] levels;

    /// <param name="scratch">Holds the levels.</param>
    /// <param name="source">The picture.</param>
    /// <param name="area">The part of it.</param>
    /// <param name="finest">Levels below this one are not made.</param>
    /// <param name="coarsest">Nor are those above this one.</param>
    public Pyramid(Scratch scratch, LightSource source, Area area, int finest, int coarsest)
    {
        Response = source.Response;
        int whole = finest;
        while (area.Width * (double)area.Height > MostPixels * Math.Pow(2, whole))
        {
            whole++;
        }

        // An even level is read by binning, and the others are reduced from one of those.
        int binned = whole & ~1;
        Luminance overview = source.Read(scratch, area, 1 << (binned / 2));
        (double X, double Y) focus = whole > finest ? overview.MostDetailedPlace() : (0.5, 0.5);
        levels = new Luminance[Math.Max(coarsest, whole) + 1];
        for (int level = finest; level < levels.Length; level++)
        {
            Area window = level < whole ? WindowIn(area, focus, level) : area;
            levels[level] = level >= whole
                ? overview.Reduced(scratch, FactorOf(level - binned))
                : source.Read(scratch, window, 1 << (level / 2)).Reduced(scratch, FactorOf(level % 2));
            FinestWindow = level == finest ? window : FinestWindow;
        }
    }

    public ToneResponse Response { get; }

    /// <summary>What the finest level shows of the picture.</summary>
    public Area FinestWindow { get; }

    public Luminance this[int level] => levels[level];

    /// <summary>How many of the picture's pixels lie along one of a level's.</summary>
    public static double FactorOf(int level) => Math.Pow(2, level / 2.0);

    /// <summary>The level whose factor is nearest.</summary>
    public static int LevelOf(double factor) => (int)Math.Round(2 * Math.Log2(Math.Max(1, factor)));

    /// <summary>What a level can hold of an area, around a place that is given in shares of the area's sides.</summary>
    public static Area WindowIn(Area area, (double X, double Y) focus, int level)
    {
        const int ShortSide = 512;
        double factor = FactorOf(level), pixels = MostPixels * factor * factor;
        int shorter = (int)Math.Min(Math.Min(area.Width, area.Height), ShortSide * factor);
        int longer = (int)Math.Min(Math.Max(area.Width, area.Height), pixels / shorter);
        (int width, int height) = area.Width >= area.Height ? (longer, shorter) : (shorter, longer);
        int left = area.Left + (int)Math.Clamp(focus.X * area.Width - width / 2.0, 0, area.Width - width);
        int top = area.Top + (int)Math.Clamp(focus.Y * area.Height - height / 2.0, 0, area.Height - height);
        return new(left, top, left + width, top + height);
    }
}

/// <summary>A picture, with what is known of how it records light.</summary>
/// <param name="Image">It fills its range, and has no hidden colours.</param>
/// <param name="Response">How its levels stand for light.</param>
/// <param name="Sigma">Its noise with its JPEG damage, from 0 to 255.</param>
internal sealed record LightSource(RasterImage Image, ToneResponse Response, double Sigma)
{
    /// <summary>Grey is a mean of three colours, whose noise differs in part.</summary>
    private const double GreyShareOfNoise = 0.8;

    public Area Whole => new(0, 0, Image.Width, Image.Height);

    public Luminance Read(Scratch scratch, Area area, int binning) =>
        Luminance.Read(scratch, Image, area, binning, Response, GreyShareOfNoise * Sigma);
}
