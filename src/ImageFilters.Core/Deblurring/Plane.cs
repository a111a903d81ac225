using System.Numerics;

namespace ImageFilters;

/// <summary>A rectangle of floats in a worker's scratch memory, with no gaps between its rows and a spare row above and below.</summary>
internal readonly unsafe struct Plane
{
    public Plane(Scratch scratch, int width, int height)
    {
        int spare = Tile.RoundUp(width) + Lanes.MaxCount;
        (Width, Height) = (width, height);
        Samples = scratch.Take<float>(Length + 2 * spare) + spare;
    }

    /// <summary>How many samples the indexer reads and writes at once.</summary>
    public static int Step => Vector<float>.Count;

    public float* Samples { get; }

    public int Width { get; }

    public int Height { get; }

    public int Length => Width * Height;

    public Span<float> Span => new(Samples, Length);

    public Vector<float> this[nint at]
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector.Load(Samples + at);
        [MethodImpl(AggressiveInlining)]
        set => value.Store(Samples + at);
    }

    [MethodImpl(AggressiveInlining)]
    public float* Row(int y) => Samples + (nint)y * Width;

    public Span<float> RowSpan(int y) => new(Row(y), Width);

    /// <summary>The sample at an offset from the first, which may be negative: a Fourier transform takes the plane to repeat.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref float Wrapped(int x, int y) => ref Row(y < 0 ? y + Height : y)[x < 0 ? x + Width : x];

    [MethodImpl(HotLoop)]
    public void Add(Plane other)
    {
        for (nint at = 0; at < Length; at += Step)
        {
            this[at] += other[at];
        }
    }

    /// <summary>Fills the spare rows from the opposite edges, so that every sample has four neighbours.</summary>
    public void WrapEdges()
    {
        RowSpan(Height - 1).CopyTo(RowSpan(-1));
        RowSpan(0).CopyTo(RowSpan(Height));
    }

    /// <summary>The forward differences, which are 0 unless their magnitude is over a threshold.</summary>
    [MethodImpl(HotLoop)]
    public void Gradients(Plane across, Plane down, float threshold = 0)
    {
        WrapEdges();
        (Plane own, Vector<float> least) = (this, new Vector<float>(threshold * threshold));
        for (nint at = 0, end = Length; at < end; at += Step)
        {
            Vector<float> x = own[at + 1] - own[at], y = own[at + own.Width] - own[at];
            Vector<float> isKept = Vector.GreaterThan<float>(x * x + y * y, least);
            across[at] = x & isKept;
            down[at] = y & isKept;
        }
    }

    /// <summary>Sets all that lies outside a rectangle to zero.</summary>
    public void ClearOutside(Area kept)
    {
        for (int y = 0; y < Height; y++)
        {
            bool isInside = y >= kept.Top && y < kept.Bottom && kept.Width > 0;
            RowSpan(y)[..(isInside ? kept.Left : Width)].Clear();
            RowSpan(y)[(isInside ? kept.Right : Width)..].Clear();
        }
    }

    /// <summary>Takes all that lies outside a rectangle from another plane.</summary>
    public void CopyOutside(Area kept, Plane source)
    {
        for (int y = 0; y < Height; y++)
        {
            bool isInside = y >= kept.Top && y < kept.Bottom;
            source.RowSpan(y)[..(isInside ? kept.Left : Width)].CopyTo(RowSpan(y));
            source.RowSpan(y)[kept.Right..].CopyTo(RowSpan(y)[kept.Right..]);
        }
    }

    /// <summary>
    /// Fills all that lies outside a rectangle with a smooth ramp from each of its edges to the opposite one.
    /// The plane then repeats without a step, which a deconvolution would turn into ripples.
    /// </summary>
    [MethodImpl(HotLoop)]
    public void RampOutside(Area known)
    {
        (int gapAcross, int gapDown) = (Width - known.Width, Height - known.Height);
        for (int y = known.Top; y < known.Bottom; y++)
        {
            float* row = Row(y);
            (float from, float rise) = (row[known.Right - 1], row[known.Left] - row[known.Right - 1]);
            for (int step = 1, x = known.Right; step <= gapAcross; step++, x++)
            {
                row[x < Width ? x : x - Width] = from + rise * Eased(step, gapAcross);
            }
        }

        for (int step = 1; step <= gapDown; step++)
        {
            (nint from, nint to, nint row) = ((known.Bottom - 1) * Width, known.Top * Width, (known.Bottom - 1 + step) % Height * Width);
            var share = new Vector<float>(Eased(step, gapDown));
            for (nint x = 0; x < Width; x += Step)
            {
                this[row + x] = Vector.Lerp(this[from + x], this[to + x], share);
            }
        }

        static float Eased(int step, int gap)
        {
            float share = step / (gap + 1f);
            return share * share * (3 - 2 * share);
        }
    }
}
