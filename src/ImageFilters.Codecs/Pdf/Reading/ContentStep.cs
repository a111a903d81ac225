using System.Numerics;
using Outline = System.Collections.Generic.List<(double X, double Y)>;

namespace ImageFilters.Codecs;

/// <summary>An operation of a page's content, with the state that it leaves.</summary>
/// <param name="Operation">What the content says.</param>
/// <param name="State">After it, but before any clip by its path.</param>
/// <param name="Path">For one that ends a path, the points of each part of that, in the page's space.</param>
internal sealed record ContentStep(ContentOperation Operation, PaintState State, IReadOnlyList<Outline> Path)
{
    /// <summary>Follows the graphics state through one stream. It draws nothing, and enters no form.</summary>
    public static IEnumerable<ContentStep> Through(byte[] content, PdfValue resources, PaintState state, ContentBudget budget)
    {
        var saved = new Stack<PaintState>();
        List<Outline> path = [];
        bool clips = false;
        foreach (ContentOperation operation in ContentOperation.Split(content))
        {
            budget.SpendOperation();
            switch (operation.Operator)
            {
                case "q":
                    saved.Push(state);
                    break;
                case "Q":
                    state = saved.TryPop(out PaintState? earlier) ? earlier : state;
                    break;
                case "m" or "re":
                    path.Add([.. Points(operation, state.Map)]);
                    break;
                case "l" or "c" or "v" or "y":
                    path.LastOrDefault()?.AddRange(Points(operation, state.Map));
                    break;
                case "W" or "W*":
                    clips = true;
                    break;
                default:
                    state = After(operation, resources, state);
                    break;
            }

            yield return new ContentStep(operation, state, path);
            if (operation.EndsPath)
            {
                (state, clips, path) = (clips ? state.ClippedTo([.. path.SelectMany(part => part)]) : state, false, []);
            }
        }
    }

    private static PaintState After(ContentOperation operation, PdfValue resources, PaintState state) => operation.Operator switch
    {
        "cm" => state with { Map = PdfMatrix.Of(operation.Numbers).Then(state.Map) },
        "gs" => state.With(resources["ExtGState"][operation.Name]),
        "w" => state with { LineWidth = operation.Numbers.FirstOrDefault() },
        "g" => state.Filling(PdfColours.Grey, operation.Numbers),
        "rg" => state.Filling(PdfColours.Rgb, operation.Numbers),
        "k" => state.Filling(PdfColours.Cmyk, operation.Numbers),
        "cs" => state with { FillSpace = PdfColours.ForInk(operation.Name, resources), Fill = Vector3.Zero },
        "sc" or "scn" => state.Filling(state.FillSpace, operation.Numbers),
        ['T' or '"', ..] => state with { Text = state.Text.After(operation, resources) },
        _ => state,
    };

    private static IEnumerable<(double X, double Y)> Points(ContentOperation operation, Affine map)
    {
        double[] numbers = operation.Numbers;
        if (operation.Operator == "re" && numbers is [var x, var y, var width, var height])
        {
            numbers = [x, y, x + width, y, x + width, y + height, x, y + height];
        }

        return numbers.Chunk(2).Select(point => map.Apply(point[0], point[^1]));
    }
}
