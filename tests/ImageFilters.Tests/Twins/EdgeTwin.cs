namespace ImageFilters.Tests;

internal static class EdgeTwin
{
    public static Grid Canny(Grid image)
    {
        Grid smooth = QualityTwin.Blur(QualityTwin.Grey(image), Math.Sqrt(2), 6);
        (double X, double Y) Gradient(int x, int y) => ((smooth[x + 1, y] - smooth[x - 1, y]) / 2, (smooth[x, y + 1] - smooth[x, y - 1]) / 2);
        Grid m = smooth.Plane((x, y) => double.Hypot(Gradient(x, y).X, Gradient(x, y).Y));
        double Between(double x, double y)
        {
            (int i, int j) = ((int)Math.Floor(x), (int)Math.Floor(y));
            return double.Lerp(double.Lerp(m[i, j], m[i + 1, j], x - i), double.Lerp(m[i, j + 1], m[i + 1, j + 1], x - i), y - j);
        }

        Grid crests = m.Plane((x, y) =>
        {
            (double dx, double dy) = Gradient(x, y);
            double longer = Math.Abs(dy) > Math.Abs(dx) ? dy : dx;
            return longer != 0 && m[x, y] >= Between(x + dx / longer, y + dy / longer) && m[x, y] > Between(x - dx / longer, y - dy / longer) ? m[x, y] : 0;
        });
        double[] all = [.. RivalTwin.Pixels(m).Select(p => m[p.X, p.Y]).Order()];
        double bin = all[^1] / 64, high = bin == 0 ? 1 : Math.Min(64, Math.Floor(all[(int)(0.7 * all.Length)] / bin) + 1) * bin;
        HashSet<(int, int)> edges = Connected(crests, 0.4 * high, high);
        return m.Plane((x, y) => edges.Contains((x, y)) ? 0 : 255);
    }

    public static HashSet<(int X, int Y)> Connected(Grid values, double low, double high)
    {
        HashSet<(int X, int Y)> weak = [.. RivalTwin.Pixels(values).Where(p => values[p.X, p.Y] > low)], found = [];
        Stack<(int X, int Y)> next = new(weak.Where(p => values[p.X, p.Y] > high));
        while (next.TryPop(out (int X, int Y) p))
        {
            if (weak.Contains(p) && found.Add(p))
            {
                Grid.Window(1).ToList().ForEach(d => next.Push((p.X + d.X, p.Y + d.Y)));
            }
        }

        return found;
    }

    public static Grid Fuzzy(Grid image)
    {
        Grid g = QualityTwin.Grey(image);
        double[] levels = [.. Enumerable.Range(0, 101).Select(percent => percent / 100.0)];
        return g.Plane((x, y) =>
        {
            double w = Math.Exp(-Math.Pow(Math.Max(Math.Abs(g[x + 1, y] - g[x, y]), Math.Abs(g[x, y + 1] - g[x, y])) / 25.5, 2) / 2);
            double Mu(double z) => Math.Max(0, Math.Max(Math.Min(w, (z - 0.1) / 0.9), Math.Min(1 - w, 1 - z / 0.7)));
            return 255 * levels.Sum(z => z * Mu(z)) / levels.Sum(Mu);
        });
    }
}
