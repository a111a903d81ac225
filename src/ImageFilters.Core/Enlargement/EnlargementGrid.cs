namespace ImageFilters;

public enum PixelGrid
{
    /// <summary>Output pixel i lies at source position (i + 0.5)/f - 0.5, as in other tools.</summary>
    Center,

    /// <summary>Output pixel i lies at source position i/f, so that the source's pixels are copied.</summary>
    Corner,
}

/// <summary>
/// Where the output's pixels lie. Output (f x + phaseX, f y + phaseY) is the same fraction away from source (x, y) everywhere,
/// so each phase is a plane of the source's size, made with one set of weights.
/// </summary>
internal readonly record struct EnlargementGrid(int Factor, PixelGrid Alignment)
{
    public int Phases => Factor * Factor;

    /// <summary>The source position of an output index.</summary>
    public double Position(int index) => Alignment == PixelGrid.Center ? (index + 0.5) / Factor - 0.5 : (double)index / Factor;

    public int Nearest(int index) => (int)Math.Floor(Position(index) + 0.5);
}
