namespace ImageFilters;

/// <summary>A rectangle of cells. Right and Bottom lie just outside it.</summary>
internal readonly record struct Area(int Left, int Top, int Right, int Bottom)
{
    public int Width => Right - Left;

    public int Height => Bottom - Top;

    public static Area Of(in Tile tile) => new(tile.Left, tile.Top, tile.Left + tile.Width, tile.Top + tile.Height);

    public Area Grown(int by) => new(Left - by, Top - by, Right + by, Bottom + by);

    public Area Doubled() => new(2 * Left, 2 * Top, 2 * Right, 2 * Bottom);

    /// <summary>The cells of the next coarser level that cover it.</summary>
    public Area Halved() => new(Left >> 1, Top >> 1, (Right + 1) >> 1, (Bottom + 1) >> 1);

    public Area Within(Area bounds) =>
        new(Math.Max(Left, bounds.Left), Math.Max(Top, bounds.Top), Math.Min(Right, bounds.Right), Math.Min(Bottom, bounds.Bottom));

    public Area With(Area other) =>
        new(Math.Min(Left, other.Left), Math.Min(Top, other.Top), Math.Max(Right, other.Right), Math.Max(Bottom, other.Bottom));
}
