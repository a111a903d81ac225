namespace ImageFilters;

/// <summary>How a picture has been turned, cropped and scaled, in that order, since its file stored it. Places are counted from pixels' edges.</summary>
internal sealed record ImageGeometry
{
    /// <summary>A picture that is stored at this size, and has been turned upright by an EXIF orientation.</summary>
    public ImageGeometry(int storedWidth, int storedHeight, int orientation = 1)
    {
        (StoredWidth, StoredHeight, Orientation) = (storedWidth, storedHeight, orientation);
        (Width, Height) = Upright;
        Part = (0, 0, Width, Height);
    }

    public int StoredWidth { get; }

    public int StoredHeight { get; }

    public int Orientation { get; }

    /// <summary>What is left of the upright picture, in that picture's pixels.</summary>
    public (double X, double Y, double Width, double Height) Part { get; private init; }

    public int Width { get; private init; }

    public int Height { get; private init; }

    public (int Width, int Height) Upright => SwapsSides ? (StoredHeight, StoredWidth) : (StoredWidth, StoredHeight);

    public bool SwapsSides => Orientation >= 5;

    /// <summary>The upright picture's left is the stored one's right or, where the sides swap, its bottom.</summary>
    public bool MirrorsAcross => Orientation is 2 or 3 or 6 or 7;

    public bool MirrorsDown => Orientation is 3 or 4 or 7 or 8;

    public bool IsTurned => Orientation != 1;

    public bool IsCropped => Part != (0, 0, Upright.Width, Upright.Height);

    public bool IsScaled => Width != Part.Width || Height != Part.Height;

    public bool IsChanged => IsTurned || IsCropped || IsScaled;

    /// <summary>Today's pixels for each of the upright picture's.</summary>
    public (double X, double Y) Scale => (Width / Part.Width, Height / Part.Height);

    /// <summary>The same crop and scale, for metadata that describes the upright picture already.</summary>
    public ImageGeometry WithoutTurn() => new(Upright.Width, Upright.Height) { Part = Part, Width = Width, Height = Height };

    public ImageGeometry Resized(int width, int height) => width == Width && height == Height ? this : this with { Width = width, Height = height };

    public ImageGeometry Cropped(int x, int y, int width, int height) => width == Width && height == Height
        ? this
        : this with { Part = (Part.X + x / Scale.X, Part.Y + y / Scale.Y, width / Scale.X, height / Scale.Y), Width = width, Height = height };

    /// <summary>Where a place in the stored picture is now. After a crop it may be outside.</summary>
    public (double X, double Y) Locate(double x, double y)
    {
        (x, y) = SwapsSides ? (y, x) : (x, y);
        (x, y) = (MirrorsAcross ? Upright.Width - x : x, MirrorsDown ? Upright.Height - y : y);
        return ((x - Part.X) * Scale.X, (y - Part.Y) * Scale.Y);
    }

    /// <summary><see cref="Locate"/> for a place that is given in shares of the width and the height.</summary>
    public (double X, double Y) LocateShare(double x, double y)
    {
        (x, y) = Locate(x * StoredWidth, y * StoredHeight);
        return (x / Width, y / Height);
    }

    /// <summary>What becomes of a count of stored pixels across and down: a size, or a resolution.</summary>
    public (double X, double Y) Measure(double across, double down) =>
        SwapsSides ? (down * Scale.X, across * Scale.Y) : (across * Scale.X, down * Scale.Y);
}
