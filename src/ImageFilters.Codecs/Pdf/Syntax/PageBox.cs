namespace ImageFilters.Codecs;

/// <summary>An upright rectangle on a page, in points, with the y axis pointing up.</summary>
internal readonly record struct PageBox(double Left, double Bottom, double Right, double Top)
{
    /// <summary>Scanners round a page's size and its picture's separately, to whole points at worst.</summary>
    public const double Slack = 1;

    public static PageBox Unit { get; } = new(0, 0, 1, 1);

    public double Width => Right - Left;

    public double Height => Top - Bottom;

    public bool IsEmpty => !(Width > 0 && Height > 0);

    public double[] Numbers => [Left, Bottom, Right, Top];

    /// <summary>A file may give any two opposite corners.</summary>
    public static PageBox? Of(PdfValue array) => array.Numbers is [var x0, var y0, var x1, var y1, ..]
        ? new PageBox(Math.Min(x0, x1), Math.Min(y0, y1), Math.Max(x0, x1), Math.Max(y0, y1))
        : null;

    public PageBox Within(PageBox other) =>
        new(Math.Max(Left, other.Left), Math.Max(Bottom, other.Bottom), Math.Min(Right, other.Right), Math.Min(Top, other.Top));

    public bool Covers(PageBox other) =>
        Left <= other.Left + Slack && Bottom <= other.Bottom + Slack && Right >= other.Right - Slack && Top >= other.Top - Slack;

    public bool Holds(double x, double y) => x >= Left && x <= Right && y >= Bottom && y <= Top;

    public PageBox Grown(double margin) => new(Left - margin, Bottom - margin, Right + margin, Top + margin);

    /// <summary>The upright rectangle around where its corners go.</summary>
    public PageBox Mapped(Func<double, double, (double X, double Y)> map)
    {
        (double X, double Y) a = map(Left, Bottom), b = map(Right, Bottom), c = map(Right, Top), d = map(Left, Top);
        return new PageBox(
            Math.Min(Math.Min(a.X, b.X), Math.Min(c.X, d.X)), Math.Min(Math.Min(a.Y, b.Y), Math.Min(c.Y, d.Y)),
            Math.Max(Math.Max(a.X, b.X), Math.Max(c.X, d.X)), Math.Max(Math.Max(a.Y, b.Y), Math.Max(c.Y, d.Y)));
    }

    /// <summary>The upright rectangle around what a map makes of this one.</summary>
    public PageBox Mapped(Affine map) => Mapped(map.Apply);
}
