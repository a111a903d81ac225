using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>A convex quadrilateral. Its corners go clockwise, and side i runs from corner i to the next.</summary>
internal sealed class Quad(params Vector2[] corners)
{
    public IReadOnlyList<Vector2> Corners => corners;

    public Line[] Sides { get; } = [.. corners.Select((corner, i) => Line.Through(corner, corners[(i + 1) % 4]))];

    public Vector2 Centre => (corners[0] + corners[1] + corners[2] + corners[3]) / 4;

    public float Area => Vector2.Cross(corners[2] - corners[0], corners[3] - corners[1]) / 2;

    /// <summary>The mean length of sides 0 and 2.</summary>
    public float Width => (LengthOf(0) + LengthOf(2)) / 2;

    public float Height => (LengthOf(1) + LengthOf(3)) / 2;

    /// <summary>The mean turn of the four sides from those of an upright rectangle, in degrees clockwise.</summary>
    public double Degrees
    {
        get
        {
            Vector2 across = corners[1] - corners[0] + corners[2] - corners[3], down = corners[3] - corners[0] + corners[2] - corners[1];
            return double.RadiansToDegrees(Math.Atan2(across.Y - down.X, across.X + down.Y));
        }
    }

    /// <summary>Three sides are those of a rectangle, as a scanner shows them. The fourth may be a slip's torn end.</summary>
    public bool HasSquareEnd => Enumerable.Range(0, 4).Any(corner => IsRightAngle(corner) && IsRightAngle((corner + 1) % 4));

    /// <summary>It is not, if a side has been moved past the point where the two next to it meet.</summary>
    public bool IsConvex => Enumerable.Range(0, 4).All(side => Sides[side].TurnTo(Sides[(side + 1) % 4]) > 0);

    public Homography FromUnitSquare => Homography.FromUnitSquare([.. corners.Select(corner => ((double)corner.X, (double)corner.Y))]);

    public static Quad Between(IReadOnlyList<Line> sides) => new([.. sides.Select((side, i) => sides[(i + 3) % 4].Crossing(side))]);

    public static Quad Upright(float width, float height) => new(new(0, 0), new(width, 0), new(width, height), new(0, height));

    /// <summary>The smallest rectangle around some points that is turned by an angle, clockwise.</summary>
    public static Quad Around(IReadOnlyList<Vector2> points, double degrees)
    {
        Line Touching(int side)
        {
            (double sine, double cosine) = double.SinCosPi(degrees / 180 + side / 2.0);
            var line = new Line(Vector2.Zero, new Vector2((float)cosine, (float)sine));
            return line.MovedIn(points.Min(line.DepthOf));
        }

        return Between([Touching(0), Touching(1), Touching(2), Touching(3)]);
    }

    public float LengthOf(int side) => Vector2.Distance(corners[side], corners[(side + 1) % 4]);

    /// <summary>A point's distance from the nearest side: positive inside, and negative outside.</summary>
    [MethodImpl(HotLoop)]
    public float DepthOf(Vector2 point) => Math.Min(
        Math.Min(Sides[0].DepthOf(point), Sides[1].DepthOf(point)), Math.Min(Sides[2].DepthOf(point), Sides[3].DepthOf(point)));

    /// <summary>Whether the two reach into each other by more than a distance. If not, one of their sides separates them.</summary>
    public bool Overlaps(Quad other, float allowed) =>
        Sides.All(side => other.Corners.Max(side.DepthOf) > allowed) && other.Sides.All(side => corners.Max(side.DepthOf) > allowed);

    public Quad Scaled(float factor) => new([.. corners.Select(corner => factor * corner)]);

    /// <summary>A part of the rectangle that this is a picture of, in shares of its sides. It may reach beyond.</summary>
    public Quad Part(float left, float top, float right, float bottom)
    {
        Homography map = FromUnitSquare;
        return new(map.Apply(new(left, top)), map.Apply(new(right, top)), map.Apply(new(right, bottom)), map.Apply(new(left, bottom)));
    }

    public Quad Inflated(float distance) => Between([.. Sides.Select(side => side.MovedIn(-distance))]);

    public Quad WithSide(int index, Line side) => Between([.. Sides.Select((own, i) => i == index ? side : own)]);

    /// <summary>The same outline, starting so many corners later.</summary>
    public Quad StartingAt(int corner) => new([.. corners[corner..], .. corners[..corner]]);

    /// <summary>The same outline, with side 0 on top.</summary>
    public Quad TopFirst() => StartingAt(Enumerable.Range(0, 4).MaxBy(side => Sides[side].Direction.X));

    private bool IsRightAngle(int corner)
    {
        const float SineOfHalfADegree = 0.009f;
        return Math.Abs(Vector2.Dot(Sides[(corner + 3) % 4].Direction, Sides[corner].Direction)) < SineOfHalfADegree;
    }
}
