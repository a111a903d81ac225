namespace ImageFilters.Sheets;

/// <summary>Four lines that may be a sheet's sides.</summary>
/// <param name="Sides">Clockwise.</param>
/// <param name="Score">The sum of the sides' scores, in cells.</param>
internal sealed record SheetCandidate(SideProfile[] Sides, float Score)
{
    /// <summary>In cells.</summary>
    public Quad Quad => field ??= Quad.Between([.. Sides.Select(side => side.Line)]);

    /// <summary>The share of the outline that lies on an edge.</summary>
    public float Support => Enumerable.Range(0, 4).Average(side => Sides[side].Support(StartOf(side), StartOf(side) + Quad.LengthOf(side)));

    /// <summary>For the two neighbours of a side, the share of their lines that lies on an edge beyond that side.</summary>
    /// <param name="side">Its index.</param>
    /// <param name="from">How many cells beyond it the stretches start.</param>
    /// <param name="before">Where the stretch of the neighbour before it ends.</param>
    /// <param name="after">Where that of the other ends.</param>
    public float[] SupportBeyond(int side, float from, float before, float after)
    {
        (int previous, int next) = ((side + 3) % 4, (side + 1) % 4);
        (float end, float start) = (StartOf(previous) + Quad.LengthOf(previous), StartOf(next));
        return [Sides[previous].Support(end + from, end + before), Sides[next].Support(start - after, start - from)];
    }

    public SheetCandidate WithSide(int index, SideProfile side) => new([.. Sides.Select((own, i) => i == index ? side : own)], Score);

    private float StartOf(int side) => Sides[side].Line.PositionOf(Quad.Corners[side]);
}
