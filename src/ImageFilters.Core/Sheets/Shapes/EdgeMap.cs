using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>The cells that lie on one kind of edge, thinned to its crest as in Canny's detector, each with the edge's normal.</summary>
internal sealed class EdgeMap
{
    /// <summary>Added to a level before a change is divided by it, so that the noise of dark parts makes no edges.</summary>
    private const float DarkFloor = 30;

    /// <summary>A step must be so many times as steep as the slope three cells to its sides, which a soft shadow is not.</summary>
    private const float LeastSharpness = 1.8f;

    /// <summary>The cosine of 20 degrees: how far an edge may turn from a line that it supports.</summary>
    private const float LeastAlignment = 0.94f;

    private readonly Vector2[] normals;

    private EdgeMap(Map like) => (Mask, normals) = (new Map(like.Width, like.Height), new Vector2[like.Count]);

    public Map Mask { get; }

    /// <summary>Of length 1, in either direction.</summary>
    public Vector2 NormalAt(int cell) => normals[cell];

    /// <summary>Sharp changes from one colour to another, by Sobel's gradient in the colour where it is steepest.</summary>
    /// <param name="colours">One map or three.</param>
    /// <param name="least">The least change over two cells, as a share of the level.</param>
    [MethodImpl(HotLoop)]
    public static EdgeMap OfSteps(Map[] colours, float least)
    {
        var edges = new EdgeMap(colours[0]);
        var strength = new Map(edges.Mask.Width, edges.Mask.Height);
        int width = strength.Width;
        foreach (float[] v in colours.Select(colour => colour.Values))
        {
            for (int row = width; row < v.Length - width; row += width)
            {
                for (int i = row + 1; i < row + width - 1; i++)
                {
                    (float falling, float rising) = (v[i + width + 1] - v[i - width - 1], v[i - width + 1] - v[i + width - 1]);
                    var gradient =
                        new Vector2(falling + rising + 2 * (v[i + 1] - v[i - 1]), falling - rising + 2 * (v[i + width] - v[i - width]));
                    (float squared, float level) = (gradient.LengthSquared(), 4 * (v[i] + DarkFloor));
                    if (squared > least * least * level * level / 4 && MathF.Sqrt(squared) / level > strength[i])
                    {
                        (strength.Values[i], edges.normals[i]) = (MathF.Sqrt(squared) / level, Vector2.Normalize(gradient));
                    }
                }
            }
        }

        edges.KeepCrests(strength, least, LeastSharpness);
        return edges;
    }

    /// <summary>Dark lines, where the Hessian has one large eigenvalue and both sides are lighter (Steger's ridges).</summary>
    /// <param name="grey">Blurred to suit the reach.</param>
    /// <param name="reach">In cells, from a line's middle to its sides.</param>
    /// <param name="least">The least depth, as a share of the level.</param>
    /// <param name="excluded">Cells in which none is looked for.</param>
    [MethodImpl(HotLoop)]
    public static EdgeMap OfValleys(Map grey, int reach, float least, Map? excluded = null)
    {
        var edges = new EdgeMap(grey);
        var strength = new Map(grey.Width, grey.Height);
        for (int y = 0, i = 0; y < grey.Height; y++)
        {
            for (int x = 0; x < grey.Width; x++, i++)
            {
                (float own, float level) = (grey[i], grey[i] + DarkFloor);
                (float xx, float yy) =
                    (grey[x - reach, y] + grey[x + reach, y] - 2 * own, grey[x, y - reach] + grey[x, y + reach] - 2 * own);
                if (xx + yy < least * level || excluded?.Has(i) == true)
                {
                    continue;
                }

                float falling = grey[x + reach, y + reach] + grey[x - reach, y - reach];
                float xy = (falling - grey[x + reach, y - reach] - grey[x - reach, y + reach]) / 4;
                float spread = MathF.Sqrt((xx - yy) * (xx - yy) / 4 + xy * xy), larger = (xx + yy) / 2 + spread;
                if (spread > larger / 4)
                {
                    Vector2 normal = Vector2.Normalize(xx > yy ? new(larger - yy, xy) : new(xy, larger - xx)), side = reach * normal;
                    float lower = Math.Min(grey.Interpolate(x + side.X, y + side.Y), grey.Interpolate(x - side.X, y - side.Y));
                    (strength.Values[i], edges.normals[i]) = ((lower - own) / level, normal);
                }
            }
        }

        edges.KeepCrests(strength, least, sharpness: 0);
        return edges;
    }

    /// <summary>Takes in another map's edges, where this one has none.</summary>
    public void Add(EdgeMap other, Map excluded)
    {
        foreach (int cell in other.Mask.Indices().Where(cell => !excluded.Has(cell) && !Mask.Has(cell)))
        {
            (Mask.Values[cell], normals[cell]) = (1, other.normals[cell]);
        }
    }

    /// <summary>Whether an edge runs along a line, within so many cells of a point.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool RunsAlong(Vector2 point, Vector2 normal, int reach)
    {
        for (int offset = -reach; offset <= reach; offset++)
        {
            int cell = Mask.IndexAt(point + offset * normal);
            if (Mask.Has(cell) && Math.Abs(Vector2.Dot(normals[cell], normal)) > LeastAlignment)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Non-maximum suppression.</summary>
    [MethodImpl(HotLoop)]
    private void KeepCrests(Map strength, float least, float sharpness)
    {
        for (int i = 0; i < strength.Count; i++)
        {
            if (strength[i] > least)
            {
                (Vector2 point, Vector2 normal) = (strength.CentreOf(i), normals[i]);
                bool isCrest = strength[i] >= strength.At(point + normal) && strength[i] > strength.At(point - normal);
                float slope = Math.Min(strength.At(point + 3 * normal), strength.At(point - 3 * normal));
                Mask.Values[i] = isCrest && strength[i] > sharpness * slope ? 1 : 0;
            }
        }
    }
}
