namespace ImageFilters;

/// <summary>The eight ways to turn and flip a picture without resampling it. Each has the number of the EXIF orientation that asks for it.</summary>
internal enum QuarterTurn
{
    None = 1,
    FlipHorizontal,
    Half,
    FlipVertical,
    Transpose,

    /// <summary>90 degrees clockwise.</summary>
    Right,
    Transverse,
    Left,
}

/// <summary>Each turn swaps the sides or not, and then mirrors the result across, down, both ways or not at all.</summary>
internal static class QuarterTurns
{
    public static QuarterTurn Clockwise(int quarters) => (quarters & 3) switch
    {
        0 => QuarterTurn.None,
        1 => QuarterTurn.Right,
        2 => QuarterTurn.Half,
        _ => QuarterTurn.Left,
    };

    /// <summary>The turn that a map comes closest to.</summary>
    public static QuarterTurn Nearest(Affine map)
    {
        bool swaps = Math.Abs(map.XY * map.YX) > Math.Abs(map.XX * map.YY);
        (bool across, bool down) = swaps ? (map.XY < 0, map.YX < 0) : (map.XX < 0, map.YY < 0);
        int mirrors = (across, down) switch { (false, false) => 0, (true, false) => 1, (true, true) => 2, _ => 3 };
        return (swaps ? QuarterTurn.Transpose : QuarterTurn.None) + mirrors;
    }

    public static bool SwapsSides(this QuarterTurn turn) => turn >= QuarterTurn.Transpose;

    public static bool MirrorsAcross(this QuarterTurn turn) => (int)turn is 2 or 3 or 6 or 7;

    public static bool MirrorsDown(this QuarterTurn turn) => (int)turn is 3 or 4 or 7 or 8;

    public static (int Width, int Height) SizeAfter(this QuarterTurn turn, int width, int height) =>
        turn.SwapsSides() ? (height, width) : (width, height);

    public static QuarterTurn Inverse(this QuarterTurn turn) => Nearest(Affine.Of(turn, 1, 1).Inverse);

    public static QuarterTurn Then(this QuarterTurn turn, QuarterTurn next) => Nearest(Affine.Of(turn, 1, 1).Then(Affine.Of(next, 1, 1)));
}
