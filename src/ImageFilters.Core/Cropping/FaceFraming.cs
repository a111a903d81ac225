using System.Drawing;

namespace ImageFilters;

/// <summary>Positions a crop around faces whose rectangles are known.</summary>
internal static class FaceFraming
{
    /// <summary>In face heights. A face's rectangle ends at the forehead, so the middle of the head lies so much higher.</summary>
    private const float HeadAboveFace = 0.2f;

    /// <summary>Of a crowd only the largest faces count, since the search is quadratic.</summary>
    private const int MostFaces = 100;

    /// <summary>
    /// Where a window that spans the picture one way should lie the other way: from 0, the top or left, to 1. It is centred on the
    /// group of faces that fits it and has the largest area, so that it does not fall between two people who are far apart.
    /// </summary>
    /// <param name="faces">At least one, in pixels.</param>
    /// <param name="picture">The picture's size.</param>
    /// <param name="window">The crop's size.</param>
    public static double FindPosition(IEnumerable<RectangleF> faces, Size picture, Size window)
    {
        bool isVertical = window.Height < picture.Height;
        (int length, int windowLength) = isVertical ? (picture.Height, window.Height) : (picture.Width, window.Width);
        RectangleF[] largest = [.. faces.OrderByDescending(Area).Take(MostFaces)];
        RectangleF[] group = largest.Select(GroupFrom).MaxBy(members => members.Sum(Area))!;

        (float start, float end) = (group.Min(Start), group.Max(End));
        float spare = windowLength - (end - start);
        float lift = isVertical ? Math.Clamp(spare / 2, 0, HeadAboveFace * group.Max(face => face.Height)) : 0;
        return Math.Clamp((start - spare / 2 - lift) / (double)(length - windowLength), 0, 1);

        // A face, even if it is too large, and those that fit a window which starts with it.
        RectangleF[] GroupFrom(RectangleF first) =>
            Array.FindAll(largest, face => face == first || (Start(face) >= Start(first) && End(face) <= Start(first) + windowLength));

        float Start(RectangleF face) => isVertical ? face.Top : face.Left;

        float End(RectangleF face) => isVertical ? face.Bottom : face.Right;

        static float Area(RectangleF face) => face.Width * face.Height;
    }
}
