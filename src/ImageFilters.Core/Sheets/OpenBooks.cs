using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>Parts a sheet into two pages where a <see cref="Binding"/> runs down its middle, across the lines of its writing.</summary>
internal sealed class OpenBooks(ReducedPage page, ParallelOptions? parallel)
{
    /// <summary>Two pages side by side are at least this wide for their height. An upright page with two columns is not.</summary>
    private const float LeastAspect = 1.02f;

    /// <summary>Shares of the sheet's width: how far from its middle the binding may be, and how far it may slant.</summary>
    private const float MostOffset = 0.12f, MostSlant = 0.06f;

    /// <summary>A stroke is so much darker than the paper in its cell.</summary>
    private const float LeastInk = 0.2f;

    /// <summary>The two pages in reading order, in cells; null if the sheet is no open book.</summary>
    public Sheet[]? PagesOf(Sheet sheet)
    {
        // A book that lies on its side is looked at from its left.
        bool isSideways = sheet.Outline.Height > sheet.Outline.Width;
        Quad spread = sheet.Outline.StartingAt(isSideways ? 3 : 0);
        if (spread.Width < LeastAspect * spread.Height || FindBinding(spread) is not { } binding)
        {
            return null;
        }

        // A letter's fold runs along its lines.
        Map ground = ReducedPage.GreyOf(page.Brightest).Closed(2);
        Map ink = ground.MaskOf(spread, inset: 3).And(ground.Where(cell => page.Darkest[cell] < (1 - LeastInk) * ground[cell]));
        TextOrientation text = TextOrientation.Read(page, ink, sheet.Outline.Degrees, parallel);
        if (!Writing.IsMuch(text.Share, text.Patches) || text.QuarterTurns % 2 == 1 != isSideways)
        {
            return null;
        }

        Line down = binding.Middle;
        Quad[] halves = [spread.WithSide(1, down), spread.WithSide(3, down.Reversed)];
        Quad Squared(Quad half) => sheet.IsInPerspective ? half : Quad.Around(half.Corners, TurnOf(down, spread));
        Sheet[] pages = [.. halves.Select(half => sheet with { Outline = Squared(half).TopFirst() })];
        return text.QuarterTurns >= 2 ? [pages[1], pages[0]] : pages;
    }

    /// <summary>The pages' angle is the binding's, unless that is the sheet's own within what a gutter's blur lets one measure.</summary>
    private static double TurnOf(Line binding, Quad spread)
    {
        const double Blur = 0.4;
        return Math.Abs(Math.IEEERemainder(binding.Degrees - 90 - spread.Degrees, 360)) < Blur ? spread.Degrees : binding.Degrees - 90;
    }

    /// <summary>Tries the few lines near the middle that are darkest against their sides.</summary>
    private Binding? FindBinding(Quad spread)
    {
        const int Steps = 12, Slants = 4, Samples = 32, Tries = 3;
        const float Beside = 0.03f;
        (Map grey, Homography map) = (ReducedPage.GreyOf(page.Mean).Blurred(1), spread.FromUnitSquare);
        Vector2 At(float offset, float slant, float down) => map.Apply(new Vector2(0.5f + offset + slant * (down - 0.5f), down));
        float Depth(float offset, float slant) => Enumerable.Range(0, Samples).Sum(sample =>
        {
            float Level(float aside) => grey.Interpolate(At(offset + aside, slant, (sample + 0.5f) / Samples));
            return Math.Min(Level(-Beside), Level(Beside)) - Level(0);
        });

        var lines = Enumerable.Range(-Steps, 2 * Steps + 1).Select(step => step * MostOffset / Steps).Select(offset => Enumerable
            .Range(-Slants, 2 * Slants + 1).Select(step => step * MostSlant / Slants)
            .Select(slant => (Offset: offset, Slant: slant, Depth: Depth(offset, slant))).MaxBy(line => line.Depth));
        return lines.OrderByDescending(line => line.Depth).Take(Tries)
            .Select(line => Binding.Along(page, At(line.Offset, line.Slant, 0), At(line.Offset, line.Slant, 1), spread.Width / 2))
            .FirstOrDefault(binding => binding is { Kind: not BindingKind.Crease });
    }
}
