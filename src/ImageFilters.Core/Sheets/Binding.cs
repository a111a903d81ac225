using System.Numerics;

namespace ImageFilters.Sheets;

internal enum BindingKind
{
    /// <summary>A gutter with shade on one side only. The edge of a shadow looks the same.</summary>
    Crease,

    Gutter,
    Spiral,
}

/// <summary>
/// Tells a book's binding from a printed rule, a column of figures or the gap between two columns. A binding runs the whole height of
/// its pages, and is either a gutter, which darkens gradually and has no writing across it, or a spiral, whose dark coils repeat.
/// </summary>
internal sealed record Binding(Line Middle, BindingKind Kind)
{
    /// <summary>The line is judged in so many sections, of which one may fail.</summary>
    private const int Sections = 6;

    /// <summary>The binding that runs along a line; null if there is none.</summary>
    /// <param name="page">The picture.</param>
    /// <param name="from">The line's end on one edge of the pages, in cells.</param>
    /// <param name="to">Its end on the other.</param>
    /// <param name="pageWidth">In cells.</param>
    public static Binding? Along(ReducedPage page, Vector2 from, Vector2 to, float pageWidth)
    {
        Line line = Line.Through(from, to);
        Vector2 At(float section) => Vector2.Lerp(from, to, section / Sections);
        List<(Vector2 Middle, BindingKind Kind)> found = [];
        for (int index = 0; index < Sections && found.Count >= index - 1; index++)
        {
            if (new BindingSection(page, At(index), At(index + 1), pageWidth * line.Inward).Find() is { } section)
            {
                found.Add(section);
            }
        }

        if (found.Count < Sections - 1)
        {
            return null;
        }

        bool isSpiral = found.Count(section => section.Kind == BindingKind.Spiral) > Sections / 2;
        bool isGutter = found.Count(section => section.Kind != BindingKind.Crease) >= Sections - 1;
        Line middle = Line.Fit([.. found.Select(section => section.Middle)]).Along(line);
        return new Binding(middle, isSpiral ? BindingKind.Spiral : isGutter ? BindingKind.Gutter : BindingKind.Crease);
    }
}
