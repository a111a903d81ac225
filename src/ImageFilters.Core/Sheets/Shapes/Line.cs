using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>An endless straight line with a direction. As a side of a clockwise outline, it has the inside on its right.</summary>
/// <param name="Origin">A point on it, from which positions along it are counted.</param>
/// <param name="Direction">Of length 1.</param>
internal readonly record struct Line(Vector2 Origin, Vector2 Direction)
{
    /// <summary>The normal that points to the right of the line, where the y axis points down.</summary>
    public Vector2 Inward => new(-Direction.Y, Direction.X);

    public Line Reversed => new(Origin, -Direction);

    /// <summary>Clockwise from the x axis.</summary>
    public double Degrees => double.RadiansToDegrees(Math.Atan2(Direction.Y, Direction.X));

    public static Line Through(Vector2 from, Vector2 to) => new(from, Vector2.Normalize(to - from));

    /// <summary>The line with the least sum of squared distances from some points: their principal axis.</summary>
    [MethodImpl(HotLoop)]
    public static Line Fit(List<Vector2> points)
    {
        Vector2 mean = default;
        foreach (Vector2 point in points)
        {
            mean += point / points.Count;
        }

        (float difference, float product) = (0, 0);
        foreach (Vector2 point in points)
        {
            Vector2 offset = point - mean;
            (difference, product) = (difference + offset.X * offset.X - offset.Y * offset.Y, product + 2 * offset.X * offset.Y);
        }

        (float sine, float cosine) = MathF.SinCos(MathF.Atan2(product, difference) / 2);
        return new Line(mean, new Vector2(cosine, sine));
    }

    /// <summary>The sine of the turn from this line to another, positive if it is clockwise.</summary>
    public float TurnTo(Line other) => Vector2.Dot(Inward, other.Direction);

    public Vector2 At(float position) => Origin + position * Direction;

    public float PositionOf(Vector2 point) => Vector2.Dot(point - Origin, Direction);

    /// <summary>A point's distance from the line, positive on the inside.</summary>
    public float DepthOf(Vector2 point) => Vector2.Dot(point - Origin, Inward);

    /// <summary>This line, in the direction that is nearer to another's.</summary>
    public Line Along(Line other) => Vector2.Dot(Direction, other.Direction) > 0 ? this : Reversed;

    public Line MovedIn(float distance) => this with { Origin = Origin + distance * Inward };

    public Vector2 Crossing(Line other) => other.At(-DepthOf(other.Origin) / TurnTo(other));
}
