using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>Turns an object on a bed into the rectangle whose edges the picture shows.</summary>
/// <param name="page">The picture.</param>
/// <param name="bed">Its bed.</param>
/// <param name="objects">All the large objects on it.</param>
internal sealed class BedFitting(ReducedPage page, BedMaps bed, List<BedObject> objects)
{
    /// <summary>
    /// In cells: the widest white border or margin that is looked for, and what is left around print where no edge shows.
    /// </summary>
    private const float WidestBorder = 14, Margin = 3;

    /// <summary>
    /// In levels: what differs from the bed by less may be the same paper; and a darker ground than the second is no page.
    /// </summary>
    private const float SamePaper = 12, DarkestPaper = 100;

    /// <summary>The share of each side that a photograph's cells reach, and a paragraph's with its short lines do not.</summary>
    private const float Unbroken = 0.95f;

    /// <summary>In cells: two measures of one edge differ by less.</summary>
    private const float SameEdge = 0.5f;

    private Map Cells => page.Darkest;

    public BedFit Fit(BedObject found)
    {
        (Quad box, bool[] isOnEdge) = found.IsRectangle ? BedEdges.Fit(page, bed, found.Box) : (found.Box, new bool[4]);
        (Line[] sides, bool[] isOfPaper, bool hasBedsPaper) = ([.. box.Sides], new bool[4], HasBedsPaper(found));
        foreach (int side in found.VisibleSides)
        {
            float room = RoomBeyond(found, box, side);
            PaleEdge? edge = PaleEdge.Find(page, bed, box, side, room);
            float? beyond = edge?.Side.DepthOf(box.Corners[side]);
            isOfPaper[side] = edge?.IsOfPaper == true;

            // Where no edge shows, the side may be where the print ends. So may one on the straight margin of a paragraph.
            bool showsEdge = (isOnEdge[side] || beyond is > -SameEdge and < SameEdge) && !(bed.IsLight && hasBedsPaper);
            if (edge is { IsUnbroken: true, Side: var pale })
            {
                sides[side] = beyond > 0 ? pale : sides[side];
            }
            else if (!showsEdge && found.Straightness[side] < BedObject.Straight)
            {
                sides[side] = found.Box.Sides[side].MovedIn(-Math.Min(Margin, room));
            }
        }

        // A photograph's border is at least as wide on a side where it does not show.
        float[] borders = [.. found.VisibleSides.Where(side => isOfPaper[side])
            .Select(side => sides[side].DepthOf(box.Corners[side])).Where(width => width > 1)];
        bool hasBorder = !hasBedsPaper && borders.Length >= 2 && borders.Max() - borders.Min() < SameEdge;
        foreach (int side in found.VisibleSides.Where(side => hasBorder && !isOfPaper[side]))
        {
            sides[side] = box.Sides[side].MovedIn(-Math.Min(borders.Min(), RoomBeyond(found, box, side)));
        }

        Quad outline = Squared(Quad.Between(sides), box.Degrees).TopFirst();
        bool hasPaperCorner = Enumerable.Range(0, 4).Any(side => isOfPaper[side] && isOfPaper[(side + 1) % 4]);
        bool isPrint = bed.Level > DarkestPaper && !hasPaperCorner && (hasBedsPaper || !IsOutlined(found, outline));
        return new BedFit(outline, isPrint, found.IsRectangle && isOnEdge.Count(isOn => isOn) >= found.VisibleSides.Length - 1);
    }

    /// <summary>The rectangle at an angle that goes through the middles of a quadrilateral's sides.</summary>
    private static Quad Squared(Quad quad, double degrees) =>
        Quad.Around([.. quad.Sides.Select((side, index) => side.At(quad.LengthOf(index) / 2))], degrees);

    private bool IsOutlined(BedObject found, Quad outline) => found.Straightness.Min() >= Unbroken || Enumerable.Range(0, 4)
        .Any(side => EdgeFitting.IsClearEdge(page, outline.Sides[side], outline.Corners[side], outline.Corners[(side + 1) % 4]));

    /// <summary>How many cells of bed lie beyond a side, up to another object's shadow or the picture's frame.</summary>
    private float RoomBeyond(BedObject found, Quad box, int index)
    {
        float[] shares = [0.2f, 0.5f, 0.8f];
        bool IsFreeAlong(int distance) => shares.All(share => IsFree(box.Sides[index].MovedIn(-distance).At(share * box.LengthOf(index))));
        bool IsFree(Vector2 point) => Cells.DepthOf(point) > BedSheets.WidestShadow
            && objects.TrueForAll(other => other == found || other.Box.DepthOf(point) < -BedSheets.WidestShadow);
        return Math.Max(1, Enumerable.Range(1, (int)WidestBorder).TakeWhile(IsFreeAlong).Count());
    }

    /// <summary>Between the strokes, much of the object is as light as the bed.</summary>
    private bool HasBedsPaper(BedObject found)
    {
        const float DensePrint = 0.85f, LeastShare = 0.5f;
        List<int> inside = Cells.MaskOf(found.Box, inset: 2).Indices();
        bool IsPaper(int cell) => bed.Ground[cell] > DensePrint * bed.Level && bed.Ground[cell] < bed.Level + SamePaper;
        return inside.Count(IsPaper) >= LeastShare * inside.Count;
    }
}
