% Checks the files ours-* in the working folder, and writes the same matrices in every form.
R = reshape([0.1, -1/3, 0, 0, 0, 1e-200, 0, 4, 2e200, 0, 0, 0, 0, 7, 0, 0], 4, 4);
Z = complex(R, 2 * R);
b = (1:4)';
note = "text";

assert(csvread("ours-dense.csv"), R);
assert(csvread("ours-complex.csv"), Z);
T = dlmread("ours-sparse.mtx", " ", 2, 0);
assert(full(sparse(T(:, 1), T(:, 2), T(:, 3), 4, 4)), R);

forms = {"real-full", R; "real-sparse", sparse(R); "complex-full", Z; "complex-sparse", sparse(Z)};
for k = 1:rows(forms)
  A = forms{k, 2};
  for version = {"-v4", "-v6", "-v7", "-text"}
    save(version{1}, [forms{k, 1}, "-rhs", version{1}, ".mat"], "note", "A", "b");
  end
end

A = R != 0;
save("-v7", "pattern-logical.mat", "A");
save("-text", "pattern-logical.txt", "A");
A = sparse(A);
save("-v7", "pattern-sparse.mat", "A");
save("-text", "pattern-sparse.txt", "A");
A = int8(full(A));
save("-text", "-zip", "pattern-int8.txt.gz", "A");
save("-ascii", "-double", "real-ascii.txt", "R");
dlmwrite("real-table.csv", R, "precision", 17);
dlmwrite("complex-table.csv", Z, "precision", 17);
