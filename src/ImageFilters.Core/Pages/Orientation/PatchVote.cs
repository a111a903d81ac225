using System.Numerics;

namespace ImageFilters;

/// <summary>What <see cref="PrintNetwork"/> says of one square patch of a page.</summary>
/// <param name="Centre">In cells.</param>
/// <param name="Side">In cells.</param>
/// <param name="Probabilities">Of the network's classes, for the page as it lies.</param>
/// <param name="Isotropy">Its squared gradients in the direction where they are weaker, over those in the other.</param>
internal readonly record struct PatchVote(Vector2 Centre, float Side, double[] Probabilities, float Isotropy)
{
    /// <summary>Added to each probability, so that no single patch outweighs a few others, and one without print has no say.</summary>
    private const double Doubt = 0.02;

    /// <summary>Print whose lines have a direction, but no sure top, gives two turns a half each. Music gives all four a quarter.</summary>
    private const double LeastPreference = 0.4;

    /// <summary>Letters have strokes both ways, and the dashes of a line, which the network can take for words, only one.</summary>
    private const float LeastIsotropy = 0.35f;

    public double Print => 1 - Probabilities[PrintNetwork.NoPrint];

    /// <summary>The patch shows words, and not music, a barcode or a drawing.</summary>
    public bool IsWords => Probabilities[..PrintNetwork.NoPrint] is var turns && turns.Max() - turns.Min() > LeastPreference;

    /// <summary>It shows words, and no lines that outweigh them.</summary>
    public bool IsOnlyWords => IsWords && Isotropy > LeastIsotropy;

    /// <summary>The evidence that it shows mirrored print. It is negative for print that reads the right way round.</summary>
    public double Mirroring => Print * LogOdds(Probabilities[PrintNetwork.Mirrored], 1 - Probabilities[PrintNetwork.Mirrored]);

    /// <summary>The evidence that the page needs one number of quarter turns rather than another.</summary>
    public double Prefers(int turns, int other) => LogOdds(Probabilities[turns], Probabilities[other]);

    /// <summary>Adds a value to the cells that the patch covers.</summary>
    public void AddTo(Map cells, double value)
    {
        Vector2 first = Vector2.Max(Centre - new Vector2(Side / 2), Vector2.Zero), end = Centre + new Vector2(Side / 2);
        for (int y = (int)first.Y; y < Math.Min(end.Y, cells.Height); y++)
        {
            for (int x = (int)first.X; x < Math.Min(end.X, cells.Width); x++)
            {
                cells.Row(y)[x] += (float)value;
            }
        }
    }

    private static double LogOdds(double probability, double other) => Math.Log((probability + Doubt) / (other + Doubt));
}
