using System.Numerics;

namespace ImageFilters;

/// <summary>A word that was read. Start and End are shares of its line's length.</summary>
internal sealed record LineWord(string Text, float Start, float End, float Confidence);

/// <summary>Words that stand side by side, from left to right.</summary>
/// <param name="Box">Maps the unit square onto the line and its margin, with x along the text and y downwards.</param>
/// <param name="Words">At least one. Their letters are from left to right too, in any script.</param>
internal sealed record TextLine(Matrix3x2 Box, IReadOnlyList<LineWord> Words)
{
    public float Height => Box.Y.Length();

    /// <summary>The place in the picture, at a share of the line's length and a share of its height.</summary>
    public Vector2 At(float along, float down) => Vector2.Transform(new Vector2(along, down), Box);
}

/// <summary>What was read of a page.</summary>
/// <param name="Rows">In reading order. A row has several lines where a table has several cells.</param>
/// <param name="Warning">Says so where much of the print could not be read.</param>
internal sealed record PageText(IReadOnlyList<TextLine[]> Rows, string? Warning);
