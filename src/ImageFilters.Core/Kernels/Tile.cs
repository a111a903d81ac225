namespace ImageFilters;

/// <summary>The largest tile that a kernel wants, and how far beyond it the kernel reads.</summary>
internal readonly record struct TileShape(int Width, int Height, int Margin)
{
    /// <summary>Rows of 256 floats with their margins: a dozen such planes stay in the second-level cache.</summary>
    public static TileShape Reaching(int margin) => new(Math.Max(256 - 2 * margin, 8 * margin), Math.Max(48, 10 * margin), margin);

    /// <summary>
    /// For a network, whose reach around each tile is computed twice: the fewest equal tiles within the given size.
    /// But their number is even, unless they would be low, so that a small picture too has work for a second core.
    /// </summary>
    public static TileShape Fewest(int width, int height, int widest, int tallest, int margin)
    {
        const int Low = 64;
        (int across, int down) = (Parts(width, widest), Parts(height, tallest));
        down += across * down % 2 == 1 && height / (down + 1) >= Low ? 1 : 0;
        return new(Parts(width, across), Parts(height, down), margin);
    }

    public static int Parts(int length, int part) => (length - 1) / part + 1;
}

/// <summary>
/// A rectangle of the picture and the geometry of its float planes. A plane points at the tile's first pixel, and pixel (x, y) is at
/// y * Stride + x, margins included. A kernel runs over a plane as one flat range, so it has no tails and no borders:
/// the lanes that fall between the rows compute values that nothing reads.
/// </summary>
internal readonly unsafe struct Tile(
    Scratch scratch, int index, int left, int top, int width, int height, int margin, int imageWidth, int imageHeight)
{
    public Scratch Scratch { get; } = scratch;

    /// <summary>The tile's number in row order, for results that must be summed in a fixed order.</summary>
    public int Index { get; } = index;

    public int Left { get; } = left;

    public int Top { get; } = top;

    public int Width { get; } = width;

    public int Height { get; } = height;

    public int Margin { get; } = margin;

    public int ImageWidth { get; } = imageWidth;

    public int ImageHeight { get; } = imageHeight;

    public int Stride { get; } = RoundUp(width + 2 * margin);

    /// <summary>
    /// The floats of a plane before its first pixel: the margin, and slack for whole vectors and for pairs that reach two rows past it.
    /// </summary>
    public int Lead => (Margin + 2) * Stride + 4 * Lanes.MaxCount;

    public int PlaneLength => Height * Stride + 2 * Lead;

    public static int RoundUp(int count) => (count + Lanes.MaxCount - 1) & -Lanes.MaxCount;

    [MethodImpl(AggressiveInlining)]
    public static int Mirrored(int at, int first, int end) =>
        Math.Clamp(at < first ? 2 * first - 1 - at : at >= end ? 2 * end - 1 - at : at, first, end - 1);

    public int Offset(int x, int y) => y * Stride + x;

    /// <summary>The flat range, in whole vectors, that covers the tile and so many pixels around it.</summary>
    public (int Start, int End) Cover(int around) =>
        (-RoundUp(Offset(around, around)), RoundUp(Offset(Width + around, Height + around - 1)));

    public float* NewPlane() => Scratch.Take<float>(PlaneLength) + Lead;

    public float* NewZeroPlane()
    {
        float* plane = NewPlane();
        Whole(plane).Clear();
        return plane;
    }

    public Planes NewPlanes(int colours) => colours == 1 ? new(NewPlane()) : new(NewPlane(), NewPlane(), NewPlane());

    public Span<float> Whole(float* plane) => new(plane - Lead, PlaneLength);

    /// <summary>
    /// A plane of 1 on the tile's pixels that lie at least <paramref name="inset"/> from the picture's border, and 0 elsewhere.
    /// </summary>
    [MethodImpl(HotLoop)]
    public float* NewInteriorPlane(int inset)
    {
        float* plane = NewZeroPlane();
        int first = Math.Max(0, inset - Left);
        int count = Math.Min(Width, ImageWidth - inset - Left) - first;
        for (int y = Math.Max(0, inset - Top); count > 0 && y < Math.Min(Height, ImageHeight - inset - Top); y++)
        {
            new Span<float>(plane + Offset(first, y), count).Fill(1);
        }

        return plane;
    }

    public void RepeatEdges(Planes planes)
    {
        for (int colour = 0; colour < planes.Count; colour++)
        {
            RepeatEdges(planes[colour]);
        }
    }

    /// <summary>Overwrites the part of the margin that lies outside the picture with the picture's edge.</summary>
    [MethodImpl(HotLoop)]
    public void RepeatEdges(float* plane)
    {
        (int firstX, int endX) = ColumnsInImage();
        (int firstY, int endY) = RowsInImage();
        for (int y = firstY; y < endY && (firstX > -Margin || endX < Width + Margin); y++)
        {
            float* row = plane + Offset(0, y);
            new Span<float>(row - Margin, firstX + Margin).Fill(row[firstX]);
            new Span<float>(row + endX, Width + Margin - endX).Fill(row[endX - 1]);
        }

        for (int y = -Margin; y < Height + Margin; y++)
        {
            if (y < firstY || y >= endY)
            {
                Row(plane, Math.Clamp(y, firstY, endY - 1)).CopyTo(Row(plane, y));
            }
        }
    }

    /// <summary>
    /// Like <see cref="RepeatEdges(Planes)"/>, but with the picture's mirror image, which has the picture's noise where a repeated edge has
    /// streaks.
    /// </summary>
    [MethodImpl(HotLoop)]
    public void MirrorEdges(Planes planes)
    {
        (int firstX, int endX) = ColumnsInImage();
        (int firstY, int endY) = RowsInImage();
        for (int colour = 0; colour < planes.Count; colour++)
        {
            float* plane = planes[colour];
            for (int y = firstY; y < endY; y++)
            {
                float* row = plane + Offset(0, y);
                for (int x = -Margin; x < firstX; x++)
                {
                    row[x] = row[Mirrored(x, firstX, endX)];
                }

                for (int x = endX; x < Width + Margin; x++)
                {
                    row[x] = row[Mirrored(x, firstX, endX)];
                }
            }

            for (int y = -Margin; y < Height + Margin; y++)
            {
                Row(plane, Mirrored(y, firstY, endY)).CopyTo(Row(plane, y));
            }
        }
    }

    /// <summary>The columns of the tile and its margin that the picture has.</summary>
    public (int First, int End) ColumnsInImage() => (Math.Max(-Margin, -Left), Math.Min(Width + Margin, ImageWidth - Left));

    public (int First, int End) RowsInImage() => (Math.Max(-Margin, -Top), Math.Min(Height + Margin, ImageHeight - Top));

    private Span<float> Row(float* plane, int y) => new(plane + Offset(-Margin, y), Width + 2 * Margin);
}
