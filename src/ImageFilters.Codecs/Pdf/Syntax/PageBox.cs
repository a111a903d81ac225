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

    /// <summary>The upright rectangle around what a map makes of this one.</summary>
    public PageBox Mapped(Affine map)
    {
        (double left, double bottom, double right, double top) = map.Bounds(Left, Bottom, Width, Height);
        return new PageBox(left, bottom, right, top);
    }
}
