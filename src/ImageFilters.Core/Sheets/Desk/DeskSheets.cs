using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>
/// Finds the papers in a photograph. Straight edges are joined to quadrilaterals, which are scored by how much of their outline lies on an
/// edge with paper inside. The best is let out over bands that are printed up to the sheet's edge, and fitted to the picture.
/// </summary>
internal sealed class DeskSheets
{
    /// <summary>Shares of the picture: the least that a sheet covers, and the least of a sheet that is smooth paper.</summary>
    private const float LeastArea = 0.03f, LeastPaper = 0.4f;

    /// <summary>In cells: outlines whose corners are closer are the same, and two sheets may overlap by so much.</summary>
    private const float Tolerance = 6;

    /// <summary>The share of an outline that must lie on an edge.</summary>
    private const float LeastConfidence = 0.72f;

    /// <summary>The least share of the picture that a page covers, if the photograph is of it; and one that fills it.</summary>
    private const float LeastSubject = 0.08f, Filling = 0.93f;

    /// <summary>In degrees: how far a sheet's corners may be from right angles in space.</summary>
    private const double MostSkew = 8;

    private const int MostCandidates = 8;

    private readonly RasterImage image;
    private readonly bool isPage;
    private readonly ParallelOptions? parallel;
    private readonly DeskMaps maps;
    private readonly Surroundings surroundings;
    private readonly DeskFitting fitting;
    private readonly List<SheetCandidate> candidates;

    /// <param name="image">The photograph.</param>
    /// <param name="page">Its reduction.</param>
    /// <param name="isPage">It is known to show a page, which then needs no writing.</param>
    /// <param name="parallel">For the network that tells writing.</param>
    public DeskSheets(RasterImage image, ReducedPage page, bool isPage, ParallelOptions? parallel)
    {
        (this.image, this.isPage, this.parallel) = (image, isPage, parallel);
        maps = new DeskMaps(page, needsInk: !isPage);
        surroundings = new Surroundings(maps, parallel);
        List<Line> lines = maps.Regions.Count > 0 ? maps.FindLines() : [];
        SideProfile[] sides = [.. lines.Concat(lines.Select(line => line.Reversed)).Select(line => new SideProfile(maps, line))];
        fitting = new DeskFitting(maps, sides);
        candidates = QuadSearch.Find(maps, sides);
    }

    /// <summary>The picture's only sheet, in cells. Where the best outline would cut writing, the next best are tried.</summary>
    public Sheet? FindOnly()
    {
        bool IsSame(Quad quad, Quad other) =>
            other.Corners.All(corner => quad.Corners.Any(own => Vector2.Distance(own, corner) < Tolerance));
        float leastArea = isPage ? 0 : LeastSubject * maps.Paper.Count;
        bool MayBeSubject(SheetCandidate candidate) => candidate.Quad.Area >= leastArea && (isPage || IsCentral(candidate.Quad));
        foreach (SheetCandidate candidate in Distinct(IsSame).Where(MayBeSubject))
        {
            if (Check(candidate, others: []) is { } sheet)
            {
                bool fillsPicture = sheet.Outline.Corners.All(corner => Math.Abs(maps.Paper.DepthOf(corner)) < Tolerance / 2)
                    && sheet.Outline.Area > Filling * maps.Paper.Count;
                return fillsPicture || IsScanned(sheet.Outline) || !(isPage || IsPage(candidate)) ? null : sheet;
            }

            leastArea = Math.Max(leastArea, 0.8f * candidate.Quad.Area);
        }

        return null;
    }

    /// <summary>All the papers that lie apart, in cells; none if any writing would be lost.</summary>
    public List<Sheet> FindAll()
    {
        List<SheetCandidate> apart = [.. Distinct((quad, other) => quad.Overlaps(other, Tolerance)).Where(IsPage)];
        Sheet? CheckAmongOthers(SheetCandidate candidate) =>
            Check(candidate, [.. apart.Where(other => other != candidate).Select(other => other.Quad)]);
        List<Sheet> sheets = apart.Count > 1 ? [.. apart.Select(CheckAmongOthers).OfType<Sheet>()] : [];
        if (sheets.Count > 1 && sheets.Count == apart.Count && !sheets.TrueForAll(sheet => sheet.Outline.HasSquareEnd))
        {
            return sheets;
        }

        return FindOnly() is { } only ? [only] : [];
    }

    /// <summary>Whoever photographs a page points the camera at it.</summary>
    private bool IsCentral(Quad quad) => quad.DepthOf(new Vector2(maps.Paper.Width, maps.Paper.Height) / 2) > 0;

    /// <summary>The best few candidates, let out, of which no two clash.</summary>
    private IEnumerable<SheetCandidate> Distinct(Func<Quad, Quad, bool> clash)
    {
        List<Quad> taken = [];
        bool IsNew(SheetCandidate candidate) => !taken.Exists(other => clash(candidate.Quad, other));
        foreach (SheetCandidate candidate in candidates.Where(IsNew).Where(HoldsPaper).Take(MostCandidates))
        {
            SheetCandidate whole = fitting.LetOut(candidate);
            if (IsNew(whole) && whole.Support >= LeastConfidence)
            {
                yield return whole;
            }

            taken.AddRange(candidate.Quad, whole.Quad);
        }
    }

    private Sheet? Check(SheetCandidate candidate, List<Quad> others)
    {
        SheetCandidate fitted = fitting.Fit(candidate);

        // Drawn in by a pixel, so that none of the desk is left.
        Quad? quad = surroundings.Clear(fitted, others)?.Inflated(-1f / maps.Page.GreyPerCell).TopFirst();
        return quad is not null && Camera.Measure(quad.Scaled(maps.Page.CellSide), image.Geometry).Skew <= MostSkew
            ? new Sheet(quad, candidate.Support, IsInPerspective: true)
            : null;
    }

    /// <summary>A sheet on a scanner, or a frame on a scanned page, has no perspective to correct.</summary>
    private bool IsScanned(Quad quad)
    {
        const float SineOfHalfADegree = 0.009f;
        bool hasParallelSides =
            Enumerable.Range(0, 2).Any(side => Math.Abs(quad.Sides[side].TurnTo(quad.Sides[side + 2])) < SineOfHalfADegree);
        return SheetFinder.StatesScannersDpi(image)
            ? quad.HasSquareEnd || (hasParallelSides && surroundings.IsPlain(quad))
            : quad.HasSquareEnd && surroundings.IsPlain(quad);
    }

    /// <summary>
    /// A sign, a plaque and a screen are rectangles with writing too. So a sheet needs several lines of it, and must be large or else
    /// clear: outlined nearly all round, and mostly smooth paper. A form or a short note that is very clear needs fewer words.
    /// </summary>
    private bool IsPage(SheetCandidate candidate)
    {
        const float Large = 0.3f, Clear = 0.75f, VeryClear = 0.85f, FewWords = 4, ManyWords = 12;
        Quad quad = candidate.Quad;
        Writing writing = maps.WritingIn(quad, quad.TopFirst().Degrees, parallel);
        if (IsPlaque(writing.IsLevel ? quad.TopFirst() : quad.TopFirst().StartingAt(1)))
        {
            return false;
        }

        float clarity = (candidate.Support + PaperShareOf(quad, hasDensePrint: writing.Words >= ManyWords)) / 2;
        return writing.IsSure || writing.Words >= ManyWords
            ? quad.Area >= Large * maps.Paper.Count || clarity >= Clear
            : writing.Words >= FewWords && clarity >= VeryClear;
    }

    /// <summary>Brass, stone and wood are darker than the picture's whites, as an old page is. But they have only a few lines.</summary>
    /// <param name="quad">With side 0 along the lines.</param>
    private bool IsPlaque(Quad quad)
    {
        const int Samples = 100, MostLines = 12;

        // Shares: of the whites; of the sheet, at each edge; of a row of samples; and of the rows.
        const float White = 0.8f, Frame = 0.08f, LeastInk = 0.05f, TallestLine = 0.15f;
        Homography map = quad.Part(Frame, Frame, 1 - Frame, 1 - Frame).FromUnitSquare;
        int CellAt(int column, int row) => maps.Ground.IndexAt(map.Apply(new Vector2(column + 0.5f, row + 0.5f) / Samples));
        int[][] rows = [.. Enumerable.Range(0, Samples).Select(row => Enumerable.Range(0, Samples).Select(x => CellAt(x, row)).ToArray())];
        float level = Map.Quantile([.. rows.SelectMany(row => row)], cell => maps.Ground[cell], 0.7);
        float white = Map.Quantile(maps.Ground.SampleIndices(Samples * Samples), cell => maps.Ground[cell], 0.98);

        // Small print runs together among the cells, into blocks that are taller than a line.
        Map inked = new Map(1, Samples).Where(row => rows[row].Average(cell => maps.Ink[cell]) > LeastInk);
        List<Component> lines = inked.Components();
        return level < White * white && lines.Count <= MostLines && lines.TrueForAll(line => line.Area < TallestLine * Samples);
    }

    private bool HoldsPaper(SheetCandidate candidate) =>
        candidate.Quad.Area >= LeastArea * maps.Paper.Count && PaperShareOf(candidate.Quad, hasDensePrint: true) >= LeastPaper;

    /// <summary>Dense print leaves no smooth region. Nor does a texture, so it counts only where it may be print.</summary>
    private float PaperShareOf(Quad quad, bool hasDensePrint)
    {
        const int Side = 16;
        const float DensePrint = 0.4f;
        Homography map = quad.FromUnitSquare;
        return Enumerable.Range(0, Side * Side).Select(index => map.Apply(new Vector2(index % Side + 0.5f, index / Side + 0.5f) / Side))
            .Average(point => maps.SolidPaper.At(point) > 0 || (hasDensePrint && maps.InkDensity.At(point) > DensePrint) ? 1f : 0);
    }
}
