namespace ImageFilters.Sheets;

/// <summary>
/// The edge of a white margin on a white lid, or of a night sky on a black one. It may be a step of two levels or a hairline of shadow,
/// some way outside what stands out from the bed. Averaging along the whole side brings it out of the noise.
/// </summary>
/// <param name="Side">On the edge, in cells.</param>
/// <param name="IsUnbroken">It shows all along the side.</param>
/// <param name="IsOfPaper">It is also paler than ink and has a bare margin within, unlike a paragraph or a frame.</param>
internal readonly record struct PaleEdge(Line Side, bool IsUnbroken, bool IsOfPaper)
{
    private const int Stations = 24;

    /// <summary>In levels. A scanner's streaks run along the picture's axes, so a side that does too needs the second.</summary>
    private const float LeastChange = 1.5f, LeastChangeAlongAxis = 3;

    /// <summary>In degrees: a streak stays beside a side that is turned by less.</summary>
    private const double AlongAxis = 1.5;

    /// <summary>An edge is unbroken if this share of the stations show the second share of its change.</summary>
    private const float MostStations = 0.8f, SomeChange = 0.3f;

    /// <summary>An outline that takes more of the light is printed.</summary>
    private const float DeepestShadow = 0.4f;

    /// <summary>The darker parts of a bare margin have at least this share of the light of its lighter ones.</summary>
    private const float BareMargin = 0.95f;

    /// <summary>The outermost edge along a side; null if there is none.</summary>
    /// <param name="page">The picture.</param>
    /// <param name="bed">Its bed.</param>
    /// <param name="box">A rectangle at the sheet's angle, in cells.</param>
    /// <param name="index">Of the side.</param>
    /// <param name="outward">How many cells beyond the side are searched.</param>
    public static PaleEdge? Find(ReducedPage page, BedMaps bed, Quad box, int index, float outward)
    {
        // What lies well outside the side and has gaps is a caption, or dust.
        PaleEdge? edge = Outermost(page, bed, box, index, outward);
        bool isStray = edge is { IsUnbroken: false } && edge.Value.Side.DepthOf(box.Corners[index]) > BedSheets.WidestShadow;
        return isStray ? Outermost(page, bed, box, index, BedSheets.WidestShadow) : edge;
    }

    private static PaleEdge? Outermost(ReducedPage page, BedMaps bed, Quad box, int index, float outward)
    {
        (Line start, float step) = (box.Sides[index].MovedIn(-outward), EdgeProfile.StepOf(page));
        int shadow = (int)(BedSheets.WidestShadow / step);
        EdgeProfile[] stations = EdgeProfile.Across(page, start, box.LengthOf(index), outward + BedSheets.WidestShadow, Stations);
        float[] Row(int row) => [.. stations.Select(station => station[row]).Order()];
        float InterquartileMean(int row) => Row(row)[(Stations / 4)..^(Stations / 4)].Average();
        var profile = new EdgeProfile([.. Enumerable.Range(0, stations[0].Count).Select(InterquartileMean)]);

        float least = Math.Abs(Math.IEEERemainder(start.Degrees, 90)) < AlongAxis ? LeastChangeAlongAxis : LeastChange;
        if (profile.FindBed(bed.Bare.At(start.At(box.LengthOf(index) / 2)), least) is not { } bare
            || profile.FindEdge(bare, least, shadow) is not { } edge)
        {
            return null;
        }

        int at = (int)MathF.Round(edge);
        int steepest = Enumerable.Range(at - EdgeProfile.Span, 2 * EdgeProfile.Span + 1).MaxBy(row => Math.Abs(profile.Change(row)));
        float change = profile.Change(steepest);
        bool isUnbroken = stations.Count(station => station.Change(steepest) / change > SomeChange) >= MostStations * Stations;
        float[] margin = Row(at + shadow / 2);
        bool isBare = margin[Stations / 6] > BareMargin * margin[^(Stations / 6)];
        bool isPale = Enumerable.Range(bare, at + shadow / 2 - bare).All(row => profile[row] > (1 - DeepestShadow) * profile[bare]);
        return new PaleEdge(start.MovedIn(edge * step), isUnbroken, isUnbroken && isBare && isPale);
    }
}
