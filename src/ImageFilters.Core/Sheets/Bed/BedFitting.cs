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

    private Map Cells => page.Darkest;

    /// <summary>The rectangle; and whether the object is only print, such as a paragraph or a table, on the ground's own paper.</summary>
    public (Quad Outline, bool IsPrint) Fit(BedObject found)
    {
        Quad box = found.IsRectangle ? OnClearEdges(found) : found.Box;
        (Line[] sides, bool[] isOfPaper) = ([.. box.Sides], new bool[4]);
        foreach (int side in found.VisibleSides)
        {
            float room = RoomBeyond(found, box, side);
            PaleEdge? edge = bed.IsLight ? PaleEdge.Find(page, box, side, room) : null;
            isOfPaper[side] = edge?.IsOfPaper == true;

            // Where no edge shows, the side may be where the print ends.
            bool isRagged = edge?.IsUnbroken != true && found.Straightness[side] < BedObject.Straight;
            sides[side] = isRagged && (bed.IsLight || !found.IsRectangle)
                ? found.Box.Sides[side].MovedIn(-Math.Min(Margin, room))
                : edge?.Side ?? sides[side];
        }

        // Drawn in by half a pixel, so that none of the bed is left.
        Quad outline = Squared(Quad.Between(sides), box.Degrees).Inflated(-0.5f / page.GreyPerCell).TopFirst();
        bool hasPaperCorner = Enumerable.Range(0, 4).Any(side => isOfPaper[side] && isOfPaper[(side + 1) % 4]);
        bool IsClear(int side) =>
            EdgeFitting.IsClearEdge(page, outline.Sides[side], outline.Corners[side], outline.Corners[(side + 1) % 4]);
        bool isOutlined = found.Straightness.Min() >= Unbroken || Enumerable.Range(0, 4).Any(IsClear);
        return (outline, bed.Level > DarkestPaper && !hasPaperCorner && (HasBedsPaper(found) || !isOutlined));
    }

    /// <summary>The rectangle at an angle that goes through the middles of a quadrilateral's sides.</summary>
    private static Quad Squared(Quad quad, double degrees) =>
        Quad.Around([.. quad.Sides.Select((side, index) => side.At(quad.LengthOf(index) / 2))], degrees);

    private Quad OnClearEdges(BedObject found)
    {
        const float Outward = 1.5f, LeastSupport = 0.4f;
        Quad box = found.Box;
        (Line[] sides, double turns, double weights) = ([.. box.Sides], 0, 1);
        foreach (int index in found.VisibleSides)
        {
            float inward = IsTooDarkForShadow(box, index) ? 1 : BedSheets.WidestShadow;
            if (EdgeFitting.Fit(page, box, index, Outward, inward) is { Support: >= LeastSupport } fit)
            {
                // A long, clear side says most about the angle.
                double weight = Math.Pow(fit.Support * box.LengthOf(index), 3);
                sides[index] = fit.Side;
                turns += weight * double.RadiansToDegrees(box.Sides[index].TurnTo(fit.Side));
                weights += weight;
            }
        }

        return Squared(Quad.Between(sides), box.Degrees + turns / weights);
    }

    /// <summary>Whether the cells just within a side are the sheet's own, so that the side must not move in over them.</summary>
    private bool IsTooDarkForShadow(Quad box, int index)
    {
        const float DeepestShadow = 0.5f;
        Line rim = box.Sides[index].MovedIn(0.5f);
        int[] cells = [.. Enumerable.Range(0, (int)box.LengthOf(index)).Select(position => Cells.IndexAt(rim.At(position)))];
        return Map.Quantile(cells, cell => page.Darkest[cell], 0.6) < DeepestShadow * bed.Level - SamePaper;
    }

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
